package analysis

import (
	"iter"
	"math/bits"
	"slices"
)

// A bitSet is a set of small numbers. An operation on two sets covers the length
// of its receiver; the other set must be at least as long.
type bitSet []uint64

const wordBits = 64

func wordsFor(n int) int { return (n + wordBits - 1) / wordBits }

func newBitMatrix(rows, words int) []bitSet {
	all, matrix := make(bitSet, rows*words), make([]bitSet, rows)
	for i := range matrix {
		matrix[i] = all[i*words : (i+1)*words]
	}
	return matrix
}

func (s bitSet) has(i int) bool { return s[i/wordBits]>>(i%wordBits)&1 != 0 }
func (s bitSet) add(i int)      { s[i/wordBits] |= 1 << (i % wordBits) }
func (s bitSet) remove(i int)   { s[i/wordBits] &^= 1 << (i % wordBits) }

func (s bitSet) isEmpty() bool {
	return !slices.ContainsFunc(s, func(word uint64) bool { return word != 0 })
}

func (s bitSet) count() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

func (s bitSet) addAll(t bitSet) {
	for i, word := range t[:len(s)] {
		s[i] |= word
	}
}

func (s bitSet) removeAll(t bitSet) {
	for i, word := range t[:len(s)] {
		s[i] &^= word
	}
}

func (s bitSet) meets(t bitSet) bool {
	for i, word := range t[:len(s)] {
		if s[i]&word != 0 {
			return true
		}
	}
	return false
}

// all yields the members in ascending order.
func (s bitSet) all() iter.Seq[int] { return s.common(s) }

// common yields the members that t has too, in ascending order.
func (s bitSet) common(t bitSet) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range s {
			for word := s[i] & t[i]; word != 0; word &= word - 1 {
				if !yield(i*wordBits + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// nth returns the member that has n smaller ones, of which there must be one.
func (s bitSet) nth(n int) int {
	i := 0
	for ; n >= bits.OnesCount64(s[i]); i++ {
		n -= bits.OnesCount64(s[i])
	}
	word := s[i]
	for range n {
		word &= word - 1
	}
	return i*wordBits + bits.TrailingZeros64(word)
}
