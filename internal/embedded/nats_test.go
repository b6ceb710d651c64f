//go:build unix

package embedded

import (
	"context"
	"fmt"
	"io/fs"
	"log/slog"
	"maps"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/tcpsm/tcpsm/shared/config"
)

// files returns the content of each file under a directory.
func files(t *testing.T, dir string) map[string]string {
	found := map[string]string{}
	check(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			data, _ := os.ReadFile(filepath.Join(dir, path))
			found[path] = string(data)
		}
		return err
	}))
	return found
}

func write(t *testing.T, dir string, content map[string]string) {
	for path, text := range content {
		path = filepath.Join(dir, path)
		check(t, os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644))
	}
}

func connect(t *testing.T, dataDir string) {
	t.Helper()
	conn, err := nats.Connect(nats.DefaultURL, NATSClient(dataDir)...)
	check(t, err)
	conn.Close()
}

func TestNATSLeavesTheUsersFilesAlone(t *testing.T) {
	dir, theirs := t.TempDir(), map[string]string{
		"nats/jetstream/data": "a", "nats.json": `{"address": "localhost:1", "token": "theirs"}`, "nats.json.new": "b", "nats.lock": "c",
		storePrefix + "1/data": "d", storePrefix + "2/" + markName: "somebody",
	}
	write(t, dir, theirs)
	write(t, dir, map[string]string{storePrefix + "3/" + markName: maker}) // of a killed process
	n, err := StartNATS(t.Context(), config.Config{DataDir: dir})
	check(t, err)
	connect(t, dir)
	if n.Close(); !maps.Equal(files(t, dir), theirs) {
		t.Errorf("the directory has %v", files(t, dir))
	}
}

func TestPostgresLeavesTheUsersFolderAlone(t *testing.T) {
	dir, theirs := t.TempDir(), map[string]string{"postgres.log": "a", "home/notes": "b"}
	write(t, filepath.Join(dir, "postgres"), theirs)
	for _, sql := range []string{"create table kept ()", "table kept"} {
		p, err := HoldPostgres(t.Context(), dir, slog.New(slog.DiscardHandler))
		check(t, err)
		check(t, execute(t, p, sql), p.Close())
		if sql != "table kept" && !maps.Equal(files(t, filepath.Join(dir, "postgres")), theirs) {
			t.Errorf("the folder has %v", files(t, filepath.Join(dir, "postgres")))
		}
		check(t, os.RemoveAll(filepath.Join(dir, "postgres"))) // the database stays where it is
	}
}

func TestNATSTakesOverOnlyFromASilentProcess(t *testing.T) {
	cfg := config.Config{DataDir: t.TempDir()}
	first, err := StartNATS(t.Context(), cfg)
	check(t, err)
	if _, err := StartNATS(t.Context(), cfg); err == nil || !strings.Contains(err.Error(), fmt.Sprint("process ", os.Getpid())) {
		t.Fatalf("got %v", err)
	}

	silent, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	check(t, err)
	d, err := readDoor(doorFile(cfg.DataDir))
	d.Address = silent.Addr().String()
	check(t, err, d.write(cfg.DataDir))
	second, err := StartNATS(t.Context(), cfg)
	check(t, err, silent.Close())
	defer second.Close()
	if first.Found() || !second.Found() || !marked(first.store.dir) {
		t.Error("the second server did not take the door alone")
	}
	first.Close()
	connect(t, cfg.DataDir)
}

func TestAWaitForTheLockNamesItsHolder(t *testing.T) {
	dir := t.TempDir()
	held, err := lock(t.Context(), dir, slog.New(slog.DiscardHandler))
	check(t, err)
	ctx, said := context.WithTimeout(t.Context(), time.Minute)
	lines := make(chan string, 1)
	_, err = lock(ctx, dir, slog.New(slog.NewTextHandler(writer(func(line []byte) { lines <- string(line); said() }), nil)))
	if check(t, held.Close()); err == nil || len(lines) == 0 || !strings.Contains(<-lines, fmt.Sprint("process=", os.Getpid())) {
		t.Errorf("the holder was not named: %v", err)
	}
}

type writer func([]byte)

func (w writer) Write(data []byte) (int, error) {
	w(data)
	return len(data), nil
}
