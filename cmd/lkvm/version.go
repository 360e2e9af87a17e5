package main

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"lkvm/asm"
	"lkvm/heap"
)

func init() {
	register("version", "Print the versions, and the environment representation.", &versionCmd{})
}

type versionCmd struct{}

func (*versionCmd) Run(a *app) error {
	_, err := fmt.Fprintf(a.stdout, "lkvm %s\nenvironments: %s\nbytecode version: %d\nbuilt with: %s %s/%s\n",
		version(), heap.Env, asm.Version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return err
}

// version returns what the go command took from the repository's tags and commits.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
