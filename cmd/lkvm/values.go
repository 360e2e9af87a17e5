package main

import (
	"encoding"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// decodeString takes an argument byte for byte. Kong's own decoder would alter
// a file name that is not UTF-8, and refuse a term that starts with a comment.
func decodeString(ctx *kong.DecodeContext, target reflect.Value) error {
	token := ctx.Scan.Peek()
	text, _ := token.Value.(string)
	if token.IsEOL() || !token.IsValue() && !strings.ContainsAny(text, " \n") {
		return errors.New("expected a value")
	}
	ctx.Scan.Pop()
	target.SetString(text)
	return nil
}

// badChoice returns the error of a flag whose value is not among its choices, if
// there is one. Kong's own would list the empty value, which stands for no choice.
func badChoice(parsed *kong.Context) error {
	for _, step := range parsed.Path {
		if step.Flag == nil || step.Flag.Enum == "" {
			continue
		}
		given, choices := parsed.Value(step), step.Flag.EnumSlice()
		values := []reflect.Value{given}
		if given.Kind() == reflect.Slice {
			values = nil
			for _, item := range given.Seq2() {
				values = append(values, item)
			}
		}
		for _, value := range values {
			if !slices.Contains(choices, value.String()) {
				list := strings.Join(slices.DeleteFunc(choices, func(c string) bool { return c == "" }), `", "`)
				return fmt.Errorf(`--%s must be one of "%s" but got %q`, step.Flag.Name, list, value.String())
			}
		}
	}
	return nil
}

// requireValues words the error of a count, a size or a duration that is missing.
// Kong takes a negative one for a flag, so that is missing too.
func requireValues(parser *kong.Kong) error {
	return kong.Visit(parser.Model, func(node kong.Visitable, next kong.Next) error {
		if value, ok := node.(*kong.Value); ok && parsesItself(value.Target.Type()) {
			parse := value.Mapper
			value.Mapper = kong.MapperFunc(func(ctx *kong.DecodeContext, target reflect.Value) error {
				if !ctx.Scan.Peek().IsValue() {
					return errors.New("expected a value, and not a negative one")
				}
				return parse.Decode(ctx, target)
			})
		}
		return next(nil)
	})
}

func parsesItself(t reflect.Type) bool {
	unmarshaler := reflect.TypeFor[encoding.TextUnmarshaler]()
	return t.Implements(unmarshaler) || reflect.PointerTo(t).Implements(unmarshaler)
}
