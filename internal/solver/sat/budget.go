package sat

import "context"

// WithBudget returns a context that ends once s has done so much more work, in
// literals propagated. Unlike a timeout, it ends at the same point on any machine.
// Only its Err method notices the work, and only the goroutine of s may call that.
func (s *Solver) WithBudget(ctx context.Context, work int) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	return &budget{ctx, cancel, s, s.schedule.work + work}, cancel
}

type budget struct {
	context.Context
	cancel context.CancelFunc
	solver *Solver
	limit  int
}

func (b *budget) Err() error {
	if b.solver.schedule.work > b.limit {
		b.cancel()
	}
	return b.Context.Err()
}

// Work returns how much s has done so far.
func (s *Solver) Work() int { return s.schedule.work }
