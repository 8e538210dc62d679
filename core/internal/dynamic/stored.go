package dynamic

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"iter"

	"mincover/core/internal/base/bitset"
	"mincover/internal/system/memory"
)

// The stored form of a state. All that decides later answers is in it, down to the order of each list, so
// a state that is read back goes on exactly as the one that was written.
//
// It is the magic text, the version, the header, the arrays in the order of record.arrays, each after its length, and a
// CRC-32 of all that. Numbers are little-endian. Every later release must read each version that has been written.

const (
	magic   = "mincover dynamic"
	version = 1
)

// ErrDamaged says that some bytes are not a stored state.
var ErrDamaged = errors.New("the data is not a stored Dynamic, or it is damaged")

type header struct {
	IsCover  bool
	Seed     uint64
	Updates  int64
	Exponent int64
	Balance  int64
	Gap      float64
}

// record is a state as plain arrays.
type record struct {
	header
	vertices, looped, members []int32
	weights                   []float64 // by number
	degrees, neighbours       []int32   // by number; and those rows, one after another

	scout, strayed, area []int32

	prices, paid            []float64 // by clique, and by number
	cliqueCounts, cliquesOf []int32   // as degrees and neighbours
	vacantCliques           []int32
}

func (r *record) arrays() (lists []*[]int32, floats []*[]float64) {
	lists = []*[]int32{
		&r.vertices, &r.looped, &r.members, &r.degrees, &r.neighbours, &r.scout, &r.strayed, &r.area,
		&r.cliqueCounts, &r.cliquesOf, &r.vacantCliques,
	}
	return lists, []*[]float64{&r.weights, &r.prices, &r.paid}
}

func (l *lists) flattened() (lengths, numbers []int32) {
	for _, row := range l.rows {
		lengths = memory.Append(lengths, int32(len(row)))
	}
	return lengths, memory.Concat(l.rows...)
}

// Append appends the stored form of the state to data.
func (s *State) Append(data []byte) []byte {
	r := record{
		header: header{IsCover: s.isCover, Seed: s.seed, Updates: s.updates, Exponent: int64(s.exponent),
			Balance: int64(s.balance), Gap: s.gap},
		vertices: s.present.Members(), looped: s.looped.Members(), members: s.members.Members(), weights: s.weights,
		scout: s.scout.members.Members(), strayed: s.scout.strayed.list, area: s.scout.area,
		paid: s.prices.paid, vacantCliques: s.prices.vacant,
	}
	r.degrees, r.neighbours = s.neighbours.flattened()
	r.cliqueCounts, r.cliquesOf = s.prices.cliquesOf.flattened()
	for _, c := range s.prices.cliques {
		memory.Push(&r.prices, c.price)
	}
	return r.append(data)
}

func (r *record) append(data []byte) []byte {
	start := len(data)
	data = appendValue(memory.Extend(data, []byte(magic)...), uint32(version))
	data = appendValue(data, r.header)
	lists, floats := r.arrays()
	for _, list := range lists {
		data = appendValue(appendValue(data, int64(len(*list))), *list)
	}
	for _, list := range floats {
		data = appendValue(appendValue(data, int64(len(*list))), *list)
	}
	return appendValue(data, crc32.ChecksumIEEE(data[start:]))
}

func appendValue(data []byte, value any) []byte {
	data, err := binary.Append(memory.Grow(data, binary.Size(value)), binary.LittleEndian, value)
	if err != nil {
		panic(err) // only for a type that has no fixed size
	}
	return data
}

// reader takes values off the front of some bytes. Once they have run short, it leaves all values at zero.
type reader struct {
	data  []byte
	short bool
}

func (r *reader) read(value any) {
	used, err := binary.Decode(r.data, binary.LittleEndian, value)
	r.data, r.short = r.data[used:], r.short || err != nil
}

func readArray[T int32 | float64](r *reader) []T {
	var length int64
	r.read(&length)
	if r.short || length < 0 || length > int64(len(r.data)/binary.Size(T(0))) {
		r.short = true
		return nil
	}
	list := memory.Make[T](int(length))
	r.read(list)
	return list
}

func parse(data []byte) (*record, error) {
	end := len(data) - crc32.Size
	if end < len(magic) || string(data[:len(magic)]) != magic {
		return nil, ErrDamaged
	}
	if crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
		return nil, ErrDamaged
	}
	in, r := &reader{data: data[len(magic):end]}, new(record)
	var written uint32
	in.read(&written)
	if written > version {
		return nil, fmt.Errorf("this Dynamic was stored by a later release of mincover (version %d)", written)
	}
	in.read(&r.header)
	lists, floats := r.arrays()
	for _, list := range lists {
		*list = readArray[int32](in)
	}
	for _, list := range floats {
		*list = readArray[float64](in)
	}
	if in.short || len(in.data) > 0 || written == 0 {
		return nil, ErrDamaged
	}
	return r, nil
}

// Read returns the state that Append has stored. The checksum finds damage by accident, and check.go any other.
func Read(data []byte) (*State, error) {
	r, err := parse(data)
	if err != nil {
		return nil, err
	}
	if err := r.check(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrDamaged, err)
	}
	s := &State{isCover: r.IsCover, seed: r.Seed, updates: r.Updates, balance: int(min(max(r.Balance, -mostOwed), mostSaved))}
	n := len(r.degrees)
	s.allocate(r.degrees)
	s.prices.cliquesOf = newLists(r.cliqueCounts)
	copy(s.prices.paid, r.paid)
	s.looped.AddEach(r.looped)
	s.prices.cliques, s.prices.vacant = memory.Empty[clique](withRoom(len(r.prices)))[:len(r.prices)], r.vacantCliques
	for v, row := range rowsOf(r.degrees, r.neighbours, r.vertices) {
		s.load(v, r.weights[v], row)
	}
	for v, row := range rowsOf(r.cliqueCounts, r.cliquesOf, r.vertices) {
		s.prices.cliquesOf.set(v, row)
		for _, k := range row {
			memory.Push(&s.prices.cliques[k].members, v)
		}
	}
	for k, price := range r.prices {
		s.prices.cliques[k].price = price
		if len(s.prices.cliques[k].members) > 0 {
			s.prices.total.Add(price)
		}
	}
	for _, v := range r.strayed {
		s.scout.strayed.add(v)
	}
	if err := s.checkCliques(); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrDamaged, err)
	}
	s.exponent = int(r.Exponent)
	s.begin(bitset.Of(n, r.members), bitset.Of(n, r.scout))
	s.scout.area, s.gap = r.area, r.Gap
	return s, nil
}

// rowsOf yields the rows of some ascending vertices, from lists that have been flattened. All other rows must be empty.
func rowsOf(lengths, numbers, vertices []int32) iter.Seq2[int32, []int32] {
	return func(yield func(int32, []int32) bool) {
		rest := numbers
		for _, v := range vertices {
			if !yield(v, rest[:lengths[v]]) {
				return
			}
			rest = rest[lengths[v]:]
		}
	}
}
