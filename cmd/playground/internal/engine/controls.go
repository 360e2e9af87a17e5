package engine

import "lkvm/cmd/internal/run"

// labels has the label of each setting's control in web/index.html.
var labels = map[string]string{
	"strategy":   "Strategy",
	"machine":    "Machine",
	"to":         "Stop at",
	"syntax":     "Notation",
	"print":      "Print as",
	"io":         "Stream",
	"max-steps":  "Max steps",
	"max-memory": "Max memory",
	"prelude":    "Prelude",
	"lines":      "A term a line",
	"eta":        "Eta",
}

// asControl words a setting as the page shows it. One that the page lacks is named as a flag of exec.
var asControl run.Speller = func(setting, value string) string {
	switch label := labels[setting]; {
	case setting == "timeout":
		return "the time limit of " + value // only claims have one
	case label == "":
		return "lkvm exec " + run.Speller(nil).Choice(setting, value)
	case value == "":
		return "“" + label + "”"
	default:
		return "“" + label + ": " + value + "”"
	}
}
