//go:build !linux

package run

func readUlimit() bound { return unbounded }

func readCgroup() bound { return unbounded }
