//go:build faults && linux

package e2e

import (
	"context"
	"encoding/json"
	"log/slog"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/tcpsm/tcpsm/internal/compact"
	"github.com/tcpsm/tcpsm/internal/member"
	"github.com/tcpsm/tcpsm/internal/wire"
)

const anyOrders, anyReports = "tcpsm.orders.*", "tcpsm.reports.*"

// overhear calls do with a copy of each message on a subject, but for those that it sends itself.
func (c *cluster) overhear(subject string, do func(link *wire.Link, msg *nats.Msg)) {
	link, err := c.Link(nats.NoEcho())
	check(c.t, err)
	c.t.Cleanup(link.Conn.Close)
	_, err = link.Conn.Subscribe(subject, func(msg *nats.Msg) {
		do(link, &nats.Msg{Subject: msg.Subject, Header: msg.Header, Data: msg.Data})
	})
	check(c.t, err)
}

// overhearParts calls do with the orders that have a part, which is their first item then.
func (c *cluster) overhearParts(do func(link *wire.Link, worker string, orders *wire.Orders)) {
	var reader wire.Reader
	c.overhear(anyOrders, func(link *wire.Link, msg *nats.Msg) {
		var orders wire.Orders
		if whole, _ := reader.Read(msg, &orders); whole && len(orders.Items) > 0 && orders.Items[0].Part != nil && orders.Items[0].Attempt == 0 {
			do(link, strings.TrimPrefix(msg.Subject, link.OrderSubject("")), &orders)
		}
	})
}

func TestDuplicateAndLateReports(t *testing.T) {
	c := newCluster(t)
	c.overhear(anyReports, func(link *wire.Link, msg *nats.Msg) {
		_ = link.Conn.PublishMsg(msg)
		time.AfterFunc(700*time.Millisecond, func() { _ = link.Conn.PublishMsg(msg) })
	})
	c.begin(c.startWorker).finish()
}

func TestMalformedMessagesAndOtherProtocols(t *testing.T) {
	c := newCluster(t)
	subjects := make(chan string, 1000)
	for _, pattern := range []string{anyOrders, anyReports} {
		var heard atomic.Bool
		c.overhear(pattern, func(_ *wire.Link, msg *nats.Msg) {
			if !heard.Swap(true) {
				subjects <- msg.Subject
			}
		})
	}
	r, link := c.begin(c.startWorker), c.link()
	bodies := [][]byte{nil, []byte("\x00\xff"), []byte(`{"worker":"json"}`)}
	for _, body := range []any{[]int{1}, nil, map[string]any{
		"items": []any{map[string]any{"tasks": []any{map[string]any{}}, "prepared": true}, map[string]any{}}, "outcomes": []any{nil},
	}, wire.Heartbeat{Worker: "a b.>", Threads: 1}, wire.Heartbeat{Worker: "negative", Threads: -5}} {
		bodies = append(bodies, must(compact.Marshal(body)))
	}
	one, other := <-subjects, <-subjects
	for _, subject := range []string{one, other, link.HeartbeatSubject(), strings.Replace(max(one, other), "reports", "chunks", 1)} {
		for _, header := range []nats.Header{
			{"Tcpsm-Protocol": {"99-1"}}, {"Tcpsm-Protocol": {wire.Protocol}}, nil,
			{"Tcpsm-Protocol": {wire.Protocol}, "Tcpsm-Piece": {"1 2 3"}}, {"Tcpsm-Protocol": {wire.Protocol}, "Tcpsm-Piece": {"x"}},
		} {
			for _, body := range bodies {
				check(t, link.Conn.PublishMsg(&nats.Msg{Subject: subject, Header: header, Data: body}))
			}
		}
	}
	r.finish()
	contains(t, r.coordinator.Stderr.String(), `protocol \"99-1\"`)
	if strings.Contains(r.coordinator.Stderr.String(), "cannot coordinate") || r.count("select count(*) from workers") != 2 {
		t.Error("a message ended the coordinator's term, or passed for a worker")
	}
}

// The forgeries answer an item before its worker can, and claim that the search is over.
func TestAFalsePathIsRejected(t *testing.T) {
	c := newCluster(t)
	c.overhearParts(func(link *wire.Link, worker string, orders *wire.Orders) {
		forged := wire.Report{Worker: worker, Item: orders.Items[0].ID, Outcomes: make([]wire.Outcome, 1)}
		_ = json.Unmarshal([]byte(`{"bound":9,"ceiling":0,"best":{"matrix":[[1,0],[0,1]],"translation":[0,0],"path":[0],"distance":0}}`), &forged.Outcomes[0].Outcome)
		_ = link.Send(link.ReportSubject(orders.Term), "", forged)
	})
	r := c.begin(c.startWorker)
	r.finish()
	contains(t, r.coordinator.Stderr.String(), "its outcome was rejected: the path's distance is")
}

// The cells of some copied items are cut short, which makes the search index past their end.
func TestAnItemThatPanics(t *testing.T) {
	c, copies := newCluster(t), 0
	cells := regexp.MustCompile(`"cells":\[\[\d.*?\]\]`)
	c.overhearParts(func(link *wire.Link, worker string, orders *wire.Orders) {
		part := orders.Items[0].Part
		if text := must(part.MarshalJSON()); cells.Match(text) && copies < 4 && part.UnmarshalJSON(cells.ReplaceAll(text, []byte(`"cells":[[1]]`))) == nil {
			orders.Term, copies = 1, copies+1 // so that the real items do not stop it
			_ = link.Send(link.OrderSubject(worker), "", orders)
		}
	})
	r := c.begin(c.startWorker)
	r.finish()
	contains(t, r.workers[0].Stderr.String()+r.workers[1].Stderr.String(), "an item panicked")
}

// mock is a worker that answers as a test says.
type mock func(*member.Job) wire.Report

func (m mock) Run(_ context.Context, job *member.Job) wire.Report { return m(job) }
func (mock) Heed(*wire.Orders)                                    {}
func (mock) EndTerm(int64)                                        {}
func (mock) Describe(*wire.Heartbeat)                             {}
func (mock) Reported(*wire.Report, error)                         {}

// The test is the only worker at first. It fails the first instance each time, and hands back the others.
func TestAnItemThatKeepsFailingFailsOnlyItsInstance(t *testing.T) {
	c := newCluster(t)
	c.start("coordinator")
	waiting := c.start("submit", "--wait", c.write("s.yaml", "inputs: [{generate: {seed: 1..5}}]\n"))
	ctx, leave := context.WithCancel(t.Context())
	left := make(chan error)
	failing := member.New(c.link(), wire.Heartbeat{Worker: "mock", Threads: 1, Memory: 1 << 30}, mock(func(job *member.Job) wire.Report {
		if time.Sleep(10 * time.Millisecond); job.Tasks[0].Instance != 1 {
			return wire.Report{}
		}
		return wire.Report{Outcomes: []wire.Outcome{{Error: "panic: out of \x00luck\xff"}}}
	}), slog.Default())
	go func() { left <- failing.Run(ctx) }()
	await(t, "the failure", func() bool { return c.count("select failed from sweeps") == 1 })
	leave()
	check(t, <-left)
	c.startWorker()
	if code := waiting.Wait(); code != 1 {
		t.Errorf("exit %d", code)
	}
	contains(t, c.run("sql", "select error from results where status = 'failed' and instance = 1"), "failed 5 times", "out of ?luck?")
	contains(t, c.run("retry", "s"), "1 instances")
	await(t, "all five", func() bool { return c.count("select count(*) from results where status = 'optimal'") == 5 })
}
