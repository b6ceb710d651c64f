//go:build unix

package embedded

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"runtime"
	"strconv"
	"syscall"
)

// account is who the server runs as, and how it finds its directories.
//
// Postgres refuses to run as root, and no other user can enter root's private directories. On Linux
// the server gets them as open files instead, so nothing has to be opened to other users.
type account struct {
	credential   *syscall.Credential // nil for this user
	home, socket string              // as the server must spell them
	files        []*os.File
}

func newAccount(home, socket string) (_ *account, err error) {
	a := &account{home: home, socket: socket}
	if os.Geteuid() == 0 {
		if a.credential, err = unprivileged(); err != nil {
			return nil, err
		}
	}
	for _, path := range []*string{&a.home, &a.socket} {
		if err := a.prepare(path); err != nil {
			a.close()
			return nil, err
		}
	}
	return a, nil
}

func unprivileged() (*syscall.Credential, error) {
	for _, name := range []string{"postgres", "nobody"} {
		if u, err := user.Lookup(name); err == nil {
			uid, badUID := strconv.Atoi(u.Uid)
			gid, badGID := strconv.Atoi(u.Gid)
			return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}, errors.Join(badUID, badGID)
		}
	}
	return nil, errors.New("it cannot run as root, and there is no user postgres or nobody")
}

// prepare makes a directory for the server inside a private one, and respells its path.
func (a *account) prepare(path *string) error {
	outer := filepath.Dir(*path)
	if err := os.MkdirAll(outer, 0o700); err != nil {
		return err
	}
	info, err := os.Lstat(outer)
	if err != nil {
		return err
	}
	if stat, _ := info.Sys().(*syscall.Stat_t); stat == nil || int(stat.Uid) != os.Geteuid() {
		return fmt.Errorf("%s belongs to another user", outer)
	}
	mode := os.FileMode(0o700)
	if a.credential != nil && runtime.GOOS != "linux" {
		mode = 0o711
	}
	if err := errors.Join(os.Chmod(outer, mode), os.MkdirAll(*path, 0o700), a.own(*path)); err != nil {
		return err
	}
	if a.credential == nil || runtime.GOOS != "linux" {
		return nil
	}
	dir, err := os.Open(*path)
	if err == nil {
		*path, a.files = fmt.Sprintf("/proc/self/fd/%d", 3+len(a.files)), append(a.files, dir)
	}
	return err
}

func (a *account) own(path string) error {
	if a.credential == nil {
		return nil
	}
	return os.Chown(path, int(a.credential.Uid), int(a.credential.Gid))
}

// command runs a program as the account. It gets none of this process's environment, which may hold
// secrets and other servers' PG settings.
func (a *account) command(ctx context.Context, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.ExtraFiles, cmd.SysProcAttr = "/", a.files, &syscall.SysProcAttr{Credential: a.credential}
	cmd.Env = []string{"LC_ALL=C", "PATH=/usr/bin:/bin"}
	if libraries, set := os.LookupEnv("LD_LIBRARY_PATH"); set {
		cmd.Env = append(cmd.Env, "LD_LIBRARY_PATH="+libraries)
	}
	return cmd
}

func (a *account) close() {
	for _, f := range a.files {
		_ = f.Close() // the server has its own copies
	}
}
