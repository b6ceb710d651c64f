//go:build faults && linux

package e2e

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/tcpsm/tcpsm/internal/harness"
)

var (
	soakSeed = flag.Uint64("soak.seed", 1, "the seed of the soak test's faults")
	soakTime = flag.Duration("soak.time", 2*time.Minute, "for how long they come")
)

// soak is a cluster under random faults. Whenever its sweeps are done it gets another, so there is always
// work to disturb. All have the instances of the mixed sweep, and one with a large stored cloud.
type soak struct {
	*cluster
	random   *rand.Rand
	services []service
	sweeps   int
	commands []*harness.Process
}

type service struct {
	name    string
	process *harness.Process
	start   func() *harness.Process
}

func soakSweep(name string) string {
	return strings.Replace(mixedSweep(), "name: mixed", "name: "+name, 1) + "  - {curve: cloud/curve.csv, points: cloud/points.csv}\n"
}

func TestSoak(t *testing.T) {
	s := &soak{cluster: newCluster(t), random: rand.New(rand.NewPCG(*soakSeed, 0))}
	s.cloudSweep("cloud", 100_000)
	s.run("run", s.write("undisturbed.yaml", soakSweep("undisturbed")))
	coordinator := func() *harness.Process { return s.start("coordinator") }
	s.services = []service{
		{"the first coordinator", coordinator(), coordinator}, {"the second coordinator", coordinator(), coordinator},
		{"a worker of one thread", s.startWorker(), s.startWorker},
		{"NATS", s.Server, func() *harness.Process { check(t, s.StartNATS(s.ctx)); return s.Server }},
	}
	pair := func() *harness.Process { return s.start("worker", "--threads=2") }
	s.services = append(s.services, service{"a worker of two threads", pair(), pair})
	faults := 0
	for began := time.Now(); time.Since(began) < *soakTime; faults++ {
		if s.count("select count(*) from sweeps where state in ('queued', 'running')") == 0 {
			s.sweeps++
			s.run("submit", s.write(s.name(s.sweeps)+".yaml", soakSweep(s.name(s.sweeps))))
		}
		s.pause(time.Second)
		t.Logf("%5.1f s: %s", time.Since(began).Seconds(), s.disturb())
	}
	for _, command := range s.commands {
		command.Wait() // it may have met a fault
	}
	for _, service := range s.services {
		if service.process.Ended() {
			t.Fatalf("%s has ended by itself: %s", service.name, &service.process.Stderr)
		}
	}
	s.settle()
	t.Logf("seed %d: %d faults in %d sweeps", *soakSeed, faults, s.sweeps)
}

func (s *soak) name(sweep int) string { return fmt.Sprint("soak", sweep) }

func (s *soak) pause(longest time.Duration) {
	time.Sleep(time.Duration(s.random.Int64N(int64(longest))))
}

// freeze is mostly brief, and sometimes outlasts every deadline.
func (s *soak) freeze(signal func(syscall.Signal)) {
	signal(syscall.SIGSTOP)
	if s.pause(2 * time.Second); s.random.IntN(4) == 0 {
		time.Sleep(9 * time.Second)
	}
	signal(syscall.SIGCONT)
}

// disturb makes one fault, and says which.
func (s *soak) disturb() string {
	victim, sweep := &s.services[s.random.IntN(len(s.services))], s.name(max(1, s.sweeps-s.random.IntN(2)))
	switch draw := s.random.IntN(16); {
	case draw < 7:
		how := map[bool]syscall.Signal{true: syscall.SIGKILL, false: syscall.SIGTERM}[draw < 5]
		victim.process.Signal(how)
		victim.process.Wait()
		s.pause(time.Second)
		victim.process = victim.start()
		return fmt.Sprint(victim.name, " was ", how)
	case draw < 10:
		s.freeze(func(signal syscall.Signal) { victim.process.Signal(signal) })
		return victim.name + " was frozen"
	case draw < 11:
		s.freeze(func(signal syscall.Signal) { signalPostgres(s.t, s.Dir, signal) })
		return "Postgres was frozen"
	case draw < 12:
		signalPostgres(s.t, s.Dir, syscall.SIGKILL)
		await(s.t, "Postgres", func() bool { return s.Postgres.Revive(s.ctx) == nil && s.count("select 1") == 1 })
		return "Postgres was killed"
	case draw < 14:
		s.commands = append(s.commands, s.start("cancel", sweep))
		s.pause(time.Second)
		fallthrough
	default:
		s.commands = append(s.commands, s.start("retry", sweep))
		return sweep + " was retried, perhaps after a cancel"
	}
}

// settle resumes what was left cancelled, without retrying any instance, and compares all rows.
func (s *soak) settle() {
	for sweep := 1; sweep <= s.sweeps; sweep++ {
		s.run("submit", "--wait", s.name(sweep)+".yaml")
	}
	want := s.sql("select distance from results where sweep = 'undisturbed' order by instance")
	for sweep := 1; sweep <= s.sweeps; sweep++ {
		got := s.brackets(s.name(sweep))
		if len(got) != len(want) {
			s.t.Fatalf("%s has %d rows, not %d", s.name(sweep), len(got), len(want))
		}
		for i, b := range got {
			if !b.agrees(want[i]) {
				s.t.Errorf("instance %d of %s is %+v, but %v undisturbed", i+1, s.name(sweep), b, want[i])
			}
		}
	}
	if answers, finished := s.count("select count(*) from tcpsm_store.answers"), s.count("select sum(finished) from sweeps"); answers != finished || answers != len(want)*(s.sweeps+1) {
		s.t.Errorf("there are %d answers, and %d are counted", answers, finished)
	}
	s.leavesNothing()
	for _, p := range s.Processes { // a retry would hide it
		if strings.Contains(p.Stderr.String(), "an instance failed") {
			s.t.Errorf("an instance failed on the way: %s", &p.Stderr)
		}
	}
}
