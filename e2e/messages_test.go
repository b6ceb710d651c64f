//go:build unix

package e2e

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/tcpsm/tcpsm/internal/wire"
)

// overhear calls do with a copy of each message on a subject, but for those that it sends itself.
func (c *cluster) overhear(subject func(*wire.Link) string, do func(link *wire.Link, msg *nats.Msg)) {
	link, err := c.Link(nats.NoEcho())
	check(c.t, err)
	c.t.Cleanup(link.Conn.Close)
	_, err = link.Conn.Subscribe(subject(link), func(msg *nats.Msg) {
		do(link, &nats.Msg{Subject: msg.Subject, Header: msg.Header, Data: msg.Data})
	})
	check(c.t, err)
}

func anyWork(link *wire.Link) string { return strings.TrimSuffix(link.WorkSubject(0), "0") + "*" }

func TestDuplicateAndLateReports(t *testing.T) {
	c := newCluster(t)
	c.overhear((*wire.Link).ReportSubject, func(link *wire.Link, msg *nats.Msg) {
		_ = link.Conn.PublishMsg(msg)
		time.AfterFunc(700*time.Millisecond, func() { _ = link.Conn.PublishMsg(msg) })
	})
	c.begin(c.startWorker).finish()
}

func TestMalformedMessagesAndOtherProtocols(t *testing.T) {
	r := midSweep(t)
	link := r.link()
	for _, subject := range []string{link.WorkSubject(1), link.ReportSubject(), link.NoticeSubject(), link.HeartbeatSubject()} {
		for _, protocol := range []string{wire.Protocol, "99-1", ""} {
			for _, body := range []string{"", "\x00\xff", "[1]", "null", `{"tasks":[{}],"part":{},"outcomes":[{}],"worker":"\u0000","threads":-5}`} {
				check(t, link.Conn.PublishMsg(&nats.Msg{Subject: subject, Header: nats.Header{"Tcpsm-Protocol": {protocol}}, Data: []byte(body)}))
			}
		}
	}
	r.finish()
	contains(t, r.coordinator.Stderr.String(), `protocol \"99-1\"`)
	if strings.Contains(r.coordinator.Stderr.String(), "cannot coordinate") {
		t.Error("a message ended the coordinator's term")
	}
}

// The forgeries answer an item before any worker can, and claim that the search is over.
func TestAFalsePathIsRejected(t *testing.T) {
	c := newCluster(t)
	c.overhear(anyWork, func(link *wire.Link, msg *nats.Msg) {
		var item wire.Item
		if json.Unmarshal(msg.Data, &item) != nil || item.Attempt > 0 || item.Part == nil {
			return
		}
		forged := wire.Report{Item: item.ID, Outcomes: make([]wire.Outcome, 1)}
		_ = json.Unmarshal([]byte(`{"bound":9,"ceiling":0,"best":{"matrix":[[1,0],[0,1]],"translation":[0,0],"path":[0],"distance":0}}`), &forged.Outcomes[0].Outcome)
		_ = link.Send(c.ctx, link.ReportSubject(), forged)
	})
	r := c.begin(c.startWorker)
	r.finish()
	contains(t, r.coordinator.Stderr.String(), "its outcome was rejected: the path's distance is")
}

// The first cell of some copied items is cut short, which makes the search index past its end.
func TestAnItemThatPanics(t *testing.T) {
	c, copies := newCluster(t), 0
	cells := regexp.MustCompile(`"cells":\[\[\d.*?\]\]`)
	c.overhear(anyWork, func(link *wire.Link, msg *nats.Msg) {
		if broken := cells.ReplaceAll(msg.Data, []byte(`"cells":[[1]]`)); !slices.Equal(broken, msg.Data) && copies < 4 {
			msg.Data, copies = broken, copies+1
			_ = link.Conn.PublishMsg(msg)
		}
	})
	r := c.begin(c.startWorker)
	r.finish()
	contains(t, r.workers[0].Stderr.String()+r.workers[1].Stderr.String(), "an item panicked")
}

// The test is the only worker at first. It fails the first instance each time, and drops one other item unanswered.
func TestAnItemThatKeepsFailingFailsOnlyItsInstance(t *testing.T) {
	c := newCluster(t)
	c.start("coordinator")
	waiting := c.start("submit", "--wait", c.write("s.yaml", "inputs: [{generate: {seed: 1..5}}]\n"))
	link := c.link()
	var queue jetstream.Consumer
	await(t, "the queue", func() (found bool) {
		var err error
		queue, err = link.JS.Consumer(c.ctx, link.WorkStream(), link.WorkStream())
		return err == nil
	})
	for failures := 0; failures < 6; failures++ {
		msg, err := queue.Next()
		check(t, err)
		if item := decode[wire.Item](t, string(msg.Data())); item.Tasks[0].Instance == 1 {
			report := wire.Report{Item: item.ID, Attempt: item.Attempt, Outcomes: []wire.Outcome{{Error: "panic: out of \x00luck"}}}
			check(t, link.Send(c.ctx, link.ReportSubject(), report))
		}
		check(t, msg.DoubleAck(c.ctx))
	}
	c.startWorker()
	if code := waiting.Wait(); code != 1 {
		t.Errorf("exit %d", code)
	}
	contains(t, c.run("sql", "select error from results where status = 'failed' and instance = 1"), "failed 5 times", "out of ?luck")
	contains(t, c.run("retry", "s"), "1 instances")
	await(t, "all five", func() bool { return c.count("select count(*) from results where status = 'optimal'") == 5 })
}
