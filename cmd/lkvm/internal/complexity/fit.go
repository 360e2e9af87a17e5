package complexity

import (
	"fmt"
	"math"
	"slices"
)

// A Shape is a kind of growth.
type Shape string

// The shapes.
const (
	Constant    Shape = "constant"
	Logarithmic Shape = "logarithmic"
	Power       Shape = "power"
	Exponential Shape = "exponential"
)

// A Fit is the growth that describes some measurements best.
type Fit struct {
	Shape Shape `json:"shape"`
	// Exponent is the least-squares slope on log-log axes, whatever the shape.
	Exponent float64 `json:"exponent"`
	// Base is the factor that each unit of the variable brings, if the shape is Exponential.
	Base float64 `json:"base,omitempty"`
	// TooShort marks a fit of times that are too short to mean anything. Only the
	// JSON has its figures, because programs that read it expect the keys.
	TooShort bool `json:"too_short,omitempty"`
}

// in writes the growth as a formula in a variable.
func (f *Fit) in(variable string) string {
	switch {
	case f == nil:
		return ""
	case f.TooShort:
		return "too short"
	case f.Shape == Power:
		return fmt.Sprintf("%s^%.2f", variable, f.Exponent)
	case f.Shape == Exponential:
		return fmt.Sprintf("%.2f^%s", f.Base, variable)
	case f.Shape == Logarithmic:
		return "log " + variable
	}
	return "constant"
}

// fitAs fits one shape. The xs are positive and ascending. It returns nil
// unless there are two ys or more, all positive.
func fitAs(shape Shape, xs, ys []float64) *Fit {
	if len(ys) < 2 || slices.Min(ys) <= 0 {
		return nil
	}
	f := &Fit{Shape: shape}
	f.Exponent, _ = line(logs(xs), logs(ys))
	if shape == Exponential {
		rate, _ := line(xs, logs(ys))
		f.Base = math.Exp(rate)
	}
	return f
}

// fitGrowth fits the shape on whose axes exact counts lie nearest to a line.
func fitGrowth(xs, ys []float64) *Fit {
	if len(ys) >= 2 && slices.Min(ys) == slices.Max(ys) {
		return &Fit{Shape: Constant}
	}
	f := fitAs(Power, xs, ys)
	if f == nil || len(ys) < 3 { // two points lie on a line on any axes
		return f
	}
	logXs, logYs, last := logs(xs), logs(ys), len(xs)-1
	_, asPower := line(logXs, logYs)
	_, asExponential := line(xs, logYs)
	_, asLogarithm := line(logXs, ys)
	// Lower terms bend a polynomial's log-log curve upwards too, but only to the slope of its degree.
	const steep, flat = 3, 0.5
	lastSlope := (logYs[last] - logYs[last-1]) / (logXs[last] - logXs[last-1])
	switch {
	case asExponential < asPower/4 && lastSlope > steep:
		return fitAs(Exponential, xs, ys)
	case asLogarithm < asPower && 0 < f.Exponent && f.Exponent < flat:
		return fitAs(Logarithmic, xs, ys)
	}
	return f
}

// line returns the slope of the least-squares line, and the share of the variance that it leaves unexplained.
func line(xs, ys []float64) (slope, unexplained float64) {
	meanX, meanY := mean(xs), mean(ys)
	var xx, xy, yy float64
	for i := range xs {
		dx, dy := xs[i]-meanX, ys[i]-meanY
		xx, xy, yy = xx+dx*dx, xy+dx*dy, yy+dy*dy
	}
	return xy / xx, max(1-xy*xy/(xx*yy), 0)
}

func mean(values []float64) (sum float64) {
	for _, v := range values {
		sum += v
	}
	return sum / float64(len(values))
}

func logs(values []float64) []float64 {
	out := make([]float64, len(values))
	for i, v := range values {
		out[i] = math.Log(v)
	}
	return out
}
