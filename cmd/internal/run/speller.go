package run

// A Speller words a setting, with a value or with none, as the user of a front
// end would choose it: by a flag, a command of the REPL, or a control of the
// playground. A setting is named as its flag is, such as "max-steps".
//
// Whatever writes a message that names a setting takes a Speller, as the compiler's
// options do. So no front end has to rewrite a message. The nil Speller gives flags.
type Speller func(setting, value string) string

// Name words a setting: "--max-steps".
func (s Speller) Name(setting string) string { return s.Choice(setting, "") }

// Choice words a setting with a value: "--to nf".
func (s Speller) Choice(setting, value string) string {
	switch {
	case s != nil:
		return s(setting, value)
	case value == "":
		return "--" + setting
	}
	return "--" + setting + " " + value
}
