package complexity

import (
	"slices"

	"lkvm/cmd/internal/console"
)

// A view is one reading of some series. It is shown as a table, and as a panel of the plot.
type view struct {
	heading  string // of the table
	title    string // of the panel
	quantity string // on its vertical axis
	series   []Series
	reading  reading
	fit      func(Series) *Fit
	cell     func(y float64) string
	tick     func(y float64) string // at a power of ten
	judges   func(Series) bool      // whether the table has the claim and the verdict
}

// views returns counted work and time, or the live data on each family.
func (o Outcome) views() []view {
	counted := view{
		heading: o.Quantity, title: o.Quantity + ", counted", quantity: o.Quantity, series: o.where(Series.isCounted),
		reading: quantity, fit: func(s Series) *Fit { return s.Work }, judges: Series.isCounted,
		cell: func(y float64) string { return console.Count(uint64(y)) }, tick: magnitude,
	}
	if !o.IsSpace() {
		return slices.DeleteFunc([]view{counted, {
			heading: "time", title: "time", quantity: "time", series: o.Series,
			reading: seconds, fit: func(s Series) *Fit { return s.Time }, judges: func(s Series) bool { return !s.isCounted() },
			cell: duration, tick: duration,
		}}, func(v view) bool { return len(v.series) == 0 })
	}
	var views []view
	for i, first := range o.Series {
		if name := first.Family; i == 0 || name != o.Series[i-1].Family {
			counted.heading, counted.title, counted.quantity = "bytes on "+name, "live data on "+name, "bytes"
			counted.series = o.where(func(s Series) bool { return s.Family == name })
			views = append(views, counted)
		}
	}
	return views
}

func (o Outcome) where(keep func(Series) bool) []Series {
	return slices.DeleteFunc(slices.Clone(o.Series), func(s Series) bool { return !keep(s) })
}

// isCounted reports whether s has more than times: the tuned machine counts no work.
func (s Series) isCounted() bool { return s.Family != "" || !s.Machine.Tuned() }

// A reading is something that is fitted.
type reading func(Point) (y float64, ok bool)

func seconds(p Point) (float64, bool) { return p.Seconds, true }

func betaSteps(p Point) (float64, bool) { return float64(p.Beta), true }

func quantity(p Point) (float64, bool) {
	if p.Fitted == nil {
		return 0, false
	}
	return float64(*p.Fitted), true
}

func (s Series) curve(of reading) (xs, ys []float64) {
	for _, p := range s.Points {
		if y, ok := of(p); ok {
			xs, ys = append(xs, p.N), append(ys, y)
		}
	}
	return xs, ys
}
