package block

// An Op is an operation of the tuned machine.
type Op uint16

// The operations. [Ops] describes them.
const (
	Missing Op = iota
	Force
	Update
	Share
	Own
	Guard
	GuardHead
	GuardTail
	GuardFrame
	GuardBit
	GuardSame
	GuardOther
	Begin
	Count
	Const
	Const2
	Move
	Move2
	Head
	Tail
	Split
	Split2
	Skip
	Reach
	Lookup
	Link
	Extend
	Capture
	Close1
	Close2
	Close3
	Set
	Set2
	Note
	NoteWord
	Enter
	Jump
	Jump2
	Goto
	Leave
)

// OpMask covers every Op, so that a switch needs no range check.
const OpMask = 63

// A place is the part of a block in which an instruction may stand.
type place uint8

const (
	start    place = iota // first
	guard                 // before Begin. If it fails, its branch runs, with the same stack and temporaries.
	anywhere              // it only fills slots, so a guard may need it
	begin
	body // after Begin
	last
)

// A Meaning says what a field of an instruction holds.
type Meaning uint8

// The meanings.
const (
	Unused   Meaning = iota
	Reads            // a slot. An instruction reads all its slots before it writes any, unless its effect says "then".
	Writes           // a slot
	IsCode           // the code of a cell or of a block
	IsBranch         // the code to run if the guard fails
	IsWord           // nil, a static cell or an immediate
	IsFrame          // a word of a frame: a count of arguments, or a task
	IsNote           // a note for the log, or the code of an abstraction
	IsNumber         // of steps, words, links or slots
	IsRise           // the words by which the stack ends higher, which may be negative
	IsArgs           // the same, for the count of arguments
)

// Operands gives the meaning of each field of an [Instr].
type Operands struct{ To, A, B, K, L Meaning }

// Ops is the table of instructions. An effect names the fields in braces.
var Ops = [...]struct {
	name  string
	place place
	Operands
	effect string
}{
	Missing: {"missing", last, Operands{}, "stop: there is no block yet"},
	Force:   {"force", start, Operands{K: IsCode}, "push an update frame for this thunk, or join the one on top"},
	Update:  {"update", start, Operands{}, "if a thunk waits, copy this value to it, and enter the value again"},
	Share:   {"share", start, Operands{}, "if a thunk waits, point it to this value, and enter the value again; else own"},
	Own:     {"own", start, Operands{}, "t1 ← env, then env ← this cell"},

	Guard:      {"guard", guard, opening, "{To} ← env of {A} if its code is {K}, else go to {L}"},
	GuardHead:  {"guardhead", guard, opening, "{To} ← env of head {A} if its code is {K}, else go to {L}"},
	GuardTail:  {"guardtail", guard, opening, "{To} ← env of tail {A} if its code is {K}, else go to {L}"},
	GuardFrame: {"guardframe", guard, Operands{A: Reads, K: IsFrame, L: IsBranch}, "go on if {A} is {K}, else go to {L}"},
	GuardBit:   {"guardbit", guard, opening, "{To} ← the note for {A} if its code is {K} or the next, else go to {L}"},
	GuardSame:  {"guardsame", guard, comparing, "go on if {A} and {B} are one cell, else go to {L}"},
	GuardOther: {"guardother", guard, comparing, "go on if {A} and {B} are two cells, else go to {L}"},

	// Of a Begin, A is the most words by which the stack rises, and B the number of words that are noted.
	Begin: {"begin", begin, Operands{A: IsNumber, B: IsNumber, K: IsNumber, L: IsNumber}, "take {K} beta steps, and at most {L} words of heap"},
	// Of a Count, L is the steps to give back if it stops.
	Count: {"count", anywhere, Operands{K: IsNumber, L: IsNumber}, "charge block {K} to the profile"},

	Const:  {"const", anywhere, Operands{To: Writes, K: IsWord}, "{To} ← {K}"},
	Const2: {"const2", anywhere, Operands{To: Writes, B: Writes, K: IsWord, L: IsWord}, "{To}, {B} ← {K}, {L}"},
	Move:   {"move", anywhere, unary, "{To} ← {A}"},
	Move2:  {"move2", anywhere, Operands{To: Writes, A: Reads, B: Writes, L: Reads}, "{To} ← {A}, then {B} ← {L}"},

	Head:   {"head", anywhere, unary, "{To} ← head {A}"},
	Tail:   {"tail", anywhere, unary, "{To} ← tail {A}"},
	Split:  {"split", anywhere, Operands{To: Writes, A: Reads, B: Writes}, "{To} :: {B} ← {A}"},
	Split2: {"split2", anywhere, Operands{To: Writes, A: Reads, B: Writes, L: Writes}, "{To} :: {B} :: {L} ← {A}"},
	Skip:   {"skip", anywhere, Operands{To: Writes, A: Reads, K: IsNumber}, "{To} ← {A} without {K} links"},
	Reach:  {"reach", anywhere, Operands{To: Writes, A: Reads, K: IsNumber}, "{To} ← {A} without {K} links, from a table of its links"},
	Lookup: {"lookup", anywhere, measured, "{To} ← index {K} of {A}"}, // L is the environment's length

	Link:    {"link", body, Operands{To: Writes, A: Reads, B: Reads}, "{To} ← {A} :: {B}"},
	Extend:  {"extend", body, Operands{To: Writes, A: Reads, B: Reads, K: IsNumber, L: IsNumber}, "{To} ← {B} extended by {A}"},
	Capture: {"capture", body, measured, "{To} ← a copy of the {K} slots of {A}, with {L} more"},
	Close1:  {"close1", body, Operands{To: Writes, A: Reads, K: IsCode}, "{To} ← ({K}, {A})"},
	Close2:  {"close2", body, Operands{To: Writes, A: Reads, B: Reads, K: IsCode}, "{To} ← ({K}, {A} :: {B})"},
	Close3:  {"close3", body, Operands{To: Writes, A: Reads, B: Reads, K: IsCode, L: Reads}, "{To} ← ({K}, {A} :: {B} :: {L})"},

	Set:  {"set", body, Operands{A: Reads, B: Reads, K: IsCode}, "cell {A} becomes ({K}, {B})"},
	Set2: {"set2", body, Operands{To: Writes, A: Reads, B: Reads, K: IsCode, L: Reads}, "{To} ← {A} :: {B}, then cell {L} becomes ({K}, {To})"},

	Note:     {"note", body, Operands{A: Reads}, "{A}"},
	NoteWord: {"noteword", body, Operands{K: IsNote}, "{K}"},

	Enter: {"enter", last, Operands{To: IsRise, A: Reads, L: IsArgs}, "{A}"},
	Jump:  {"jump", last, Operands{To: IsRise, A: Reads, K: IsCode, L: IsArgs}, "{K} in {A}"},
	Jump2: {"jump2", last, Operands{To: IsRise, A: Reads, B: Reads, K: IsCode, L: IsArgs}, "{K} in {A} :: {B}"},
	Goto:  {"goto", last, Operands{To: IsRise, K: IsCode, L: IsArgs}, "{K}"},
	Leave: {"leave", last, Operands{}, "the next move to the driver"},
}

var (
	opening   = Operands{To: Writes, A: Reads, K: IsCode, L: IsBranch}
	comparing = Operands{A: Reads, B: Reads, L: IsBranch}
	unary     = Operands{To: Writes, A: Reads}
	measured  = Operands{To: Writes, A: Reads, K: IsNumber, L: IsNumber}
)

func (op Op) String() string { return Ops[op].name }

// Guards reports whether op is a guard.
func (op Op) Guards() bool { return Ops[op].place == guard }

// Ends reports whether op is the last of its block.
func (op Op) Ends() bool { return Ops[op].place == last }
