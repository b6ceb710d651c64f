//go:build unix

package embedded

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	embeddedpostgres "github.com/fergusstrange/embedded-postgres"
)

// oldestMajor is the first Postgres that can time out the session of a frozen coordinator.
const oldestMajor = 14

const downloadVersion = embeddedpostgres.V17

var installPatterns = []string{
	"/usr/lib/postgresql/*/bin", "/usr/pgsql-*/bin", "/usr/local/pgsql/bin",
	"/opt/homebrew/opt/postgresql*/bin", "/usr/local/opt/postgresql*/bin",
	"/Applications/Postgres.app/Contents/Versions/*/bin",
}

var majorVersion = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\(PostgreSQL\) (\d+)`) })

// findBinaries returns the directory of a Postgres of the given major version, or for "" of any
// that is recent enough. It downloads one only if none is installed.
func findBinaries(ctx context.Context, major string, log *slog.Logger) (string, error) {
	cache := downloadDir()
	for dir := range candidates(ctx, cache) {
		if found := majorOf(ctx, dir); found >= oldestMajor && (major == "" || major == strconv.Itoa(found)) {
			return dir, nil
		}
	}
	if offered, _, _ := strings.Cut(string(downloadVersion), "."); major != "" && major != offered {
		return "", fmt.Errorf("its data is from Postgres %s, which is not installed; install that version. The data is untouched", major)
	}
	log.Warn("no Postgres is installed; downloading one, once", "version", downloadVersion, "directory", cache)
	if err := download(ctx, embeddedpostgres.DefaultConfig(), cache); err != nil {
		return "", fmt.Errorf("no Postgres %d or later is installed, and the download failed (%w); install one or set database_url", oldestMajor, err)
	}
	return filepath.Join(cache, "bin"), nil
}

func candidates(ctx context.Context, cache string) func(yield func(string) bool) {
	return func(yield func(string) bool) {
		if program, err := exec.LookPath("postgres"); err == nil {
			if target, err := filepath.EvalSymlinks(program); err == nil && !yield(filepath.Dir(target)) {
				return
			}
		}
		for _, pattern := range installPatterns {
			dirs, _ := filepath.Glob(pattern) // the patterns are valid
			for _, dir := range slices.Backward(dirs) {
				if !yield(dir) {
					return
				}
			}
		}
		if dir, err := exec.CommandContext(ctx, "pg_config", "--bindir").Output(); err != nil || yield(strings.TrimSpace(string(dir))) {
			yield(filepath.Join(cache, "bin"))
		}
	}
}

// majorOf returns the version of a complete installation, or 0.
func majorOf(ctx context.Context, dir string) int {
	if _, err := os.Stat(filepath.Join(dir, "initdb")); err != nil {
		return 0
	}
	output, _ := exec.CommandContext(ctx, filepath.Join(dir, "postgres"), "--version").Output() // a failure prints no version
	if match := majorVersion().FindSubmatch(output); match != nil {
		major, _ := strconv.Atoi(string(match[1]))
		return major
	}
	return 0
}

// downloadDir must be readable by the server's account, which for root is another user.
func downloadDir() string {
	base, err := os.UserCacheDir()
	if os.Geteuid() == 0 || err != nil {
		base = "/var/cache"
	}
	return filepath.Join(base, "tcpsm", "postgres-"+string(downloadVersion))
}

// download puts a Postgres in target. The library has no way to download without starting, and
// wipes the directories that it starts on; so it gets scratch directories, and a locale that makes
// it give up right after unpacking.
func download(ctx context.Context, settings embeddedpostgres.Config, target string) error {
	if err := os.MkdirAll(filepath.Dir(target), 0o755); err != nil {
		return err
	}
	scratch, err := os.MkdirTemp(filepath.Dir(target), "download-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	unpacked, ended := filepath.Join(scratch, "unpacked"), make(chan error, 1)
	go func() {
		ended <- embeddedpostgres.NewDatabase(settings.Version(downloadVersion).Port(0).Logger(io.Discard).Locale("no such locale").
			CachePath(scratch).RuntimePath(filepath.Join(scratch, "runtime")).BinariesPath(unpacked)).Start()
	}()
	select {
	case <-ctx.Done():
		return ctx.Err()
	case err = <-ended:
	}
	if majorOf(ctx, filepath.Join(unpacked, "bin")) == 0 {
		return errors.Join(errors.New("got no Postgres that runs here"), err)
	}
	if err := os.Rename(unpacked, target); err != nil && majorOf(ctx, filepath.Join(target, "bin")) == 0 {
		return err // unless another process was quicker
	}
	return nil
}
