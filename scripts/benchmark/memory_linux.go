package main

import (
	"os"
	"syscall"
)

// peakMB returns the largest resident size of a process. Linux never reports
// less than its parent had reached when it started.
func peakMB(p *os.ProcessState) float64 {
	return float64(p.SysUsage().(*syscall.Rusage).Maxrss) / 1024
}
