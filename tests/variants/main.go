// Variants builds lkvm with each representation of environments, prints
// `lkvm complexity` for the three together, and draws docs/penalty.svg. Its
// arguments go on to that command, and then the plot is left alone.
package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
)

func main() {
	// Ctrl-C reaches the child too. Outliving it, we can remove the binaries.
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	err := compare(os.Args[1:])
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		os.Exit(exit.ExitCode())
	} else if err != nil {
		fmt.Fprintln(os.Stderr, "variants:", err)
		os.Exit(2)
	}
}

func compare(args []string) error {
	if len(args) == 0 {
		root, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "lkvm").Output()
		if err != nil {
			return fmt.Errorf("cannot find the checkout: %v", err)
		}
		args = []string{"--svg", filepath.Join(strings.TrimSpace(string(root)), "docs", "penalty.svg")}
	}
	dir, err := os.MkdirTemp("", "lkvm-variants-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)

	var binaries []string
	for _, tag := range []string{"", "env_array", "env_skew"} {
		binary := filepath.Join(dir, "lkvm"+tag+".exe")
		fmt.Fprintf(os.Stderr, "go build -tags %q ./cmd/lkvm\n", tag)
		if err := run("go", "build", "-tags", tag, "-o", binary, "lkvm/cmd/lkvm"); err != nil {
			return err
		}
		binaries = append(binaries, binary)
	}
	return run(binaries[0], append([]string{"complexity", "--with", binaries[1], "--with", binaries[2]}, args...)...)
}

func run(name string, args ...string) error {
	cmd := exec.Command(name, args...)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	return cmd.Run()
}
