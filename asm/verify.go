package asm

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"lkvm/internal/source"
)

// Verify checks all that a machine assumes of a program, in linear time:
//
//   - each operation is known, and each target and name is in range;
//   - the code has no cycle, and all of it is reached from address 0;
//   - each index is less than the number of Grabs above it;
//   - code that a Jump targets, or that is reached from two places, is closed;
//   - the names are names of the language, and the side tables fit the code.
func Verify(p *Program) error {
	switch {
	case p == nil || len(p.Code) == 0:
		return errors.New("the program has no instruction")
	case len(p.Code) > maxCode:
		return errTooLong
	}
	for _, check := range []func() error{p.checkNames, p.checkOperands, p.checkPositions, p.checkDefs, p.checkGraph} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

var errTooLong = fmt.Errorf("the program is too long: the limit is %d instructions", maxCode)

// A fault is what is wrong with one instruction.
type fault struct {
	addr  uint32
	instr Instr
	cause string
}

func (f *fault) Error() string { return fmt.Sprintf("address %d, %v: %s", f.addr, f.instr, f.cause) }

func (p *Program) faultf(addr uint32, format string, args ...any) error {
	return &fault{addr, p.Code[addr], fmt.Sprintf(format, args...)}
}

func (p *Program) checkNames() error {
	for _, name := range p.Names {
		if !source.IsName(name) {
			return fmt.Errorf("%s is not a valid name", source.Quote(name))
		}
	}
	for _, file := range p.Files {
		if !isFileName(file) {
			return fmt.Errorf("%s is not a valid file name", source.Quote(file))
		}
	}
	return nil
}

func isFileName(name string) bool {
	return name != "" && utf8.ValidString(name) && !strings.ContainsFunc(name, unicode.IsControl)
}

func (p *Program) checkOperands() error {
	numeral := make([]bool, len(p.Names))
	for i, name := range p.Names {
		numeral[i] = source.IsNumeral(name)
	}
	last := uint32(len(p.Code) - 1)
	for i, in := range p.Code {
		switch addr := uint32(i); {
		case in.Op > Jump:
			return p.faultf(addr, "unknown operation")
		case in.Op.hasTarget() && in.Arg > last:
			return p.faultf(addr, "the target is out of range: the last address is %d", last)
		case in.Op.hasNext() && addr == last:
			return p.faultf(addr, "the code runs past its end; it must end with ACCESS, FREE or JUMP")
		case in.Op.hasName() && in.Arg >= uint32(len(p.Names)):
			return p.faultf(addr, "name %d is out of range: there are %d", in.Arg, len(p.Names))
		case in.Op == Free && numeral[in.Arg]:
			return p.faultf(addr, "a free variable cannot have the name of a numeral")
		case in.Op == Access && in.Arg >= last:
			return p.faultf(addr, badIndex)
		}
	}
	return nil
}

const badIndex = "the index is out of range: it must be less than the number of GRABs that enclose it"

func (p *Program) checkPositions() error {
	if len(p.Pos) != 0 && len(p.Pos) != len(p.Code) {
		return fmt.Errorf("there are %d positions for %d instructions", len(p.Pos), len(p.Code))
	}
	for addr, pos := range p.Pos {
		if !p.isPos(pos) {
			return p.faultf(uint32(addr), badPos)
		}
	}
	return nil
}

const badPos = "a position needs a file that is listed, and a line and a column from 1"

func (p *Program) isPos(pos Pos) bool {
	return pos == Pos{} || pos.File < uint32(len(p.Files)) && pos.Line > 0 && pos.Column > 0
}

func (p *Program) checkDefs() error {
	for i, def := range p.Defs {
		switch {
		case def.Addr >= uint32(len(p.Code)) || def.Name >= uint32(len(p.Names)):
			return fmt.Errorf("definition %d has an address or a name out of range", i)
		case i > 0 && def.Addr <= p.Defs[i-1].Addr:
			return p.faultf(def.Addr, "definitions must be in order of address, at most one for each")
		case !p.isPos(def.Pos):
			return p.faultf(def.Addr, "in its definition: %s", badPos)
		}
	}
	return nil
}

// The states of an address in a depth-first search.
const (
	unseen uint8 = iota
	entered
	nextDone
	targetDone
	finished
)

// A search goes through the code depth first.
type search struct {
	*Program
	state []uint8
	needs []uint32 // by finished address: how many binders must enclose it
	path  []uint32
}

func (p *Program) checkGraph() error {
	s := search{p, make([]uint8, len(p.Code)), make([]uint32, len(p.Code)), []uint32{0}}
	s.state[0] = entered
	for len(s.path) > 0 {
		if err := s.step(); err != nil {
			return err
		}
	}
	if s.needs[0] > 0 {
		return p.faultf(s.culprit(0), badIndex)
	}
	for addr, state := range s.state {
		if state == unseen {
			return p.faultf(uint32(addr), "unreachable code")
		}
	}
	return nil
}

// step follows one more edge of the last address on the path, or leaves it.
func (s *search) step() error {
	addr := s.path[len(s.path)-1]
	in := s.Code[addr]
	s.state[addr]++
	switch state := s.state[addr]; {
	case state == nextDone && in.Op.hasNext():
		return s.follow(addr, addr+1)
	case state == targetDone && in.Op.hasTarget():
		return s.follow(addr, in.Arg)
	case state != finished:
		return nil
	}
	s.path = s.path[:len(s.path)-1]
	switch in.Op {
	case Push:
		s.needs[addr] = max(s.needs[addr+1], s.needs[in.Arg])
	case Grab:
		s.needs[addr] = max(s.needs[addr+1], 1) - 1
	case Access:
		s.needs[addr] = in.Arg + 1
	case Jump:
		return s.checkClosed(addr, in.Arg, "the target of a JUMP")
	}
	return nil
}

func (s *search) follow(from, to uint32) error {
	switch s.state[to] {
	case unseen:
		s.state[to], s.path = entered, append(s.path, to)
		return nil
	case finished:
		return s.checkClosed(from, to, "code that is reached from two places")
	}
	return s.faultf(from, "a cycle: address %d leads here, and this leads back to it", to)
}

func (s *search) checkClosed(from, to uint32, what string) error {
	if s.needs[to] == 0 {
		return nil
	}
	return s.faultf(from, "%s must be closed, but the index at address %d reaches outside the code at %d", what, s.culprit(to), to)
}

// culprit returns an Access that makes the code at addr open.
func (s *search) culprit(addr uint32) uint32 {
	for {
		switch in := s.Code[addr]; {
		case in.Op == Access:
			return addr
		case in.Op == Push && s.needs[in.Arg] > s.needs[addr+1]:
			addr = in.Arg
		default:
			addr++
		}
	}
}
