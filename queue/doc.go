// Package queue holds one guild's state and the operations on it. It does no
// I/O and reads no clock: callers pass in the time and any seed, so an
// operation gives the same result when it is applied again after a conflict.
//
// Operations never modify a slice, a map or an [Entry] in place. Assigning a
// [State] therefore takes a snapshot, which other goroutines may read. Callers
// must keep to the same rule. An operation that returns an error has changed
// nothing.
package queue
