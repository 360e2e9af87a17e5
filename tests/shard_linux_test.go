package tests

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestShardScriptOfTheManual(t *testing.T) {
	defaultBuildOnly(t)
	t.Parallel()
	script := regexp.MustCompile("(?s)# shard.sh [^`]*").FindString(readFile(t, filepath.Join(root, "docs", "searches.md")))
	dir := filepath.Dir(tempFile(t, "shard.sh", script))

	results, messages := shell(t, "sh shard.sh 18 1/2 && sh shard.sh 18 2/2").in(dir).exits(0)
	assert.Equal(t, 298, strings.Count(results, "\n"))
	assert.Regexp(t, `^lkvm: shard-2-of-2.blc:\d+: stopped by --max-steps`, messages)
	assert.Equal(t, "010001101000011010\n", readFile(t, filepath.Join(dir, "shard-2-of-2.stopped.blc")))

	killed := "#!/bin/sh\nif [ $1 = gen ]; then echo 0010; kill -KILL $$; fi\nexec '" + binary(t) + "' \"$@\"\n"
	writeFile(t, filepath.Join(dir, "killed", "lkvm"), killed)
	require.NoError(t, os.Chmod(filepath.Join(dir, "killed", "lkvm"), 0o777))
	shell(t, `PATH="$PWD/killed:$PATH" sh shard.sh 18 1/2`).in(dir).exits(137)
}
