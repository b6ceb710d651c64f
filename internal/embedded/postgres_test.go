//go:build unix

package embedded

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"errors"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	embeddedpostgres "github.com/fergusstrange/embedded-postgres"
	"github.com/jackc/pgx/v5"
	"github.com/ulikunitz/xz"
)

func check(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func execute(t *testing.T, p *Postgres, sql string) error {
	conn, err := pgx.Connect(t.Context(), p.URL())
	if err != nil {
		return err
	}
	_, err = conn.Exec(t.Context(), sql)
	return errors.Join(err, conn.Close(t.Context()))
}

func TestTheLastHolderStopsTheServerAndDataOutlivesAMismatch(t *testing.T) {
	for _, name := range []string{"it's mine", "a, " + strings.Repeat("long ", 30)} {
		dir, log := filepath.Join(t.TempDir(), name), slog.New(slog.DiscardHandler)
		first, err := HoldPostgres(t.Context(), dir, log)
		check(t, err)
		second, err := HoldPostgres(t.Context(), dir, log)
		check(t, err)
		check(t, first.Close(), execute(t, second, "create table kept ()"), second.Close())
		if alive, err := second.alive(); alive || err != nil {
			t.Fatalf("alive: %v, %v", alive, err)
		}

		marker := filepath.Join(second.data(), "PG_VERSION")
		version, err := os.ReadFile(marker)
		check(t, err, os.WriteFile(marker, []byte("99\n"), 0o600))
		if _, err := HoldPostgres(t.Context(), dir, log); err == nil || !strings.Contains(err.Error(), "from Postgres 99") {
			t.Fatalf("got %v", err)
		}
		// After a power cut, the pid file may name any living process.
		check(t, os.WriteFile(marker, version, 0o600), os.WriteFile(filepath.Join(second.data(), "postmaster.pid"), []byte("1\n\n\n\n\n\n\nready\n"), 0o644))
		third, err := HoldPostgres(t.Context(), dir, log)
		check(t, err)
		check(t, execute(t, third, "table kept"), third.Close())
	}
}

// The repository here has scripts in place of the programs.
func TestADownloadIsUnpackedAndNeverStarted(t *testing.T) {
	var jar bytes.Buffer
	outer := zip.NewWriter(&jar)
	member, err := outer.Create("postgres.txz")
	check(t, err)
	packed, err := xz.NewWriter(member)
	check(t, err)
	files := tar.NewWriter(packed)
	for name, script := range map[string]string{"initdb": "exit 1", "postgres": "echo 'postgres (PostgreSQL) 17.5'"} {
		script = "#!/bin/sh\n" + script
		check(t, files.WriteHeader(&tar.Header{Name: "bin/" + name, Mode: 0o755, Size: int64(len(script))}))
		_, err = files.Write([]byte(script))
		check(t, err)
	}
	check(t, files.Close(), packed.Close(), outer.Close())
	repository := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasPrefix(r.URL.Path, "/whole/") && strings.HasSuffix(r.URL.Path, ".jar") {
			_, _ = w.Write(jar.Bytes())
		} else {
			http.NotFound(w, r)
		}
	}))
	defer repository.Close()

	target := filepath.Join(t.TempDir(), "postgres")
	if err := download(t.Context(), embeddedpostgres.DefaultConfig().BinaryRepositoryURL(repository.URL+"/empty"), target); err == nil {
		t.Error("an empty repository gave no error")
	}
	check(t, download(t.Context(), embeddedpostgres.DefaultConfig().BinaryRepositoryURL(repository.URL+"/whole"), target))
	if left, _ := os.ReadDir(filepath.Dir(target)); majorOf(t.Context(), filepath.Join(target, "bin")) != 17 || len(left) != 1 {
		t.Errorf("the directory has %v", left)
	}
}
