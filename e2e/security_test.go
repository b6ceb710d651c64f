//go:build unix

package e2e

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"net"
	"net/http"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nkeys"
)

// certify writes NAME.pem and NAME.key: a certificate for an address that is its own authority.
func (u *user) certify(name, ip string) (certificate, key string) {
	private, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	check(u.t, err)
	template := &x509.Certificate{
		NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.ParseIP(ip)}, IsCA: true, BasicConstraintsValid: true,
		KeyUsage: x509.KeyUsageCertSign | x509.KeyUsageDigitalSignature,
	}
	template.Subject.CommonName = name
	public, err := x509.CreateCertificate(rand.Reader, template, template, &private.PublicKey, private)
	check(u.t, err)
	secret, err := x509.MarshalPKCS8PrivateKey(private)
	check(u.t, err)
	u.write(name+".pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: public})))
	u.write(name+".key", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: secret})))
	return filepath.Join(u.dir, name+".pem"), filepath.Join(u.dir, name+".key")
}

const tinySweep = "inputs: [{generate: {seed: 1..3}}]\n"

func TestTheEmbeddedNATSOpensOnlyWithAToken(t *testing.T) {
	t.Parallel()
	const token = "correct-horse"
	address, web := freeAddress(t), freeAddress(t)
	contains(t, newUser(t).fail(2, "coordinator", "--nats-listen", address), "needs a token")
	contains(t, newUser(t).fail(2, "worker", "--http", "0.0.0.0:0"), "needs a token")

	head := newUser(t, "TCPSM_NATS_TOKEN="+token, "TCPSM_HTTP_TOKEN="+token)
	certificate, key := head.certify("server", "127.0.0.1")
	settings := head.write("tls.yaml", fmt.Sprintf("nats_tls_cert: %s\nnats_tls_key: %s\n", certificate, key))
	coordinator := head.start("coordinator", "--nats-listen", address, "--http", web, "--config", settings)
	await(t, "the lead", func() bool { return strings.Contains(coordinator.Stderr.String(), "leading") })
	join := strings.Fields(coordinator.Stdout.String())[1:]
	contains(t, newUser(t, "TCPSM_NATS_TLS_CA="+certificate, "TCPSM_NATS_TOKEN=wrong").fail(1, join...), "Authorization Violation")
	contains(t, newUser(t, "TCPSM_NATS_TOKEN="+token).fail(1, join...), "certificate")
	remote := newUser(t, "TCPSM_NATS_TLS_CA="+certificate, "TCPSM_NATS_TOKEN="+token).start(join...)
	contains(t, head.run("submit", "--wait", head.write("s.yaml", tinySweep)), "optimal")
	remote.Stop()
	head.start("worker") // one on the same data directory needs no settings
	contains(t, head.run("submit", "--wait", head.write("t.yaml", tinySweep)), "optimal")

	for path, want := range map[string]int{"/healthz": http.StatusOK, "/metrics": http.StatusUnauthorized, "/": http.StatusUnauthorized} {
		if status, _ := get(t, "http://"+web+path, "wrong"); status != want {
			t.Errorf("%s with a wrong token: %d", path, status)
		}
	}
	_, metrics := get(t, "http://"+web+"/metrics", token)
	contains(t, metrics, `tcpsm_coordinator_instances_total{status="optimal"} 6`, "tcpsm_coordinator_leading 1")
	if all := coordinator.Stdout.String() + coordinator.Stderr.String() + remote.Stderr.String(); strings.Contains(all, token) {
		t.Errorf("the token is in the output: %s", all)
	}
}

func TestErrorsHideTheSecretsInURLs(t *testing.T) {
	t.Parallel()
	u, nowhere := newUser(t), freeAddress(t)
	for code, args := range map[int][][]string{
		1: {{"status", "--database-url", "postgres://me:hunter2@" + nowhere + "/db"}},
		2: {
			{"status", "--database-url", "postgres://me:hunter2%zz@" + nowhere + "/db"},
			{"worker", "--nats-url", "nats://me:hunter2%zz@" + nowhere},
		},
	} {
		for _, args := range args {
			if message := u.fail(code, args...); strings.Contains(message, "hunter2") || message == "" {
				t.Errorf("%s: %q", args[1], message)
			}
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestNATSCredentialsAndClientCertificates(t *testing.T) {
	t.Parallel()
	c := newCluster(t)
	operator, system, account, member := must(nkeys.CreateOperator()), must(nkeys.CreateAccount()), must(nkeys.CreateAccount()), must(nkeys.CreateUser())
	claims, systemKey := jwt.NewAccountClaims(must(account.PublicKey())), must(system.PublicKey())
	claims.Limits.JetStreamLimits = jwt.JetStreamLimits{DiskStorage: -1, MemoryStorage: -1, Streams: -1, Consumer: -1}
	memberToken := must(jwt.NewUserClaims(must(member.PublicKey())).Encode(account))
	c.write("member.creds", string(must(jwt.FormatUserConfig(memberToken, must(member.Seed())))))
	server, serverKey := c.certify("server", "127.0.0.1")
	client, clientKey := c.certify("client", "127.0.0.1")
	c.write("nats.conf", fmt.Sprintf("operator: %q\nsystem_account: %s\nresolver: MEMORY\nresolver_preload: {%[2]s: %q, %s: %q}\n"+
		"tls: {cert_file: %q, key_file: %q, ca_file: %q, verify: true}\n",
		must(jwt.NewOperatorClaims(must(operator.PublicKey())).Encode(operator)), systemKey, must(jwt.NewAccountClaims(systemKey).Encode(operator)),
		claims.Subject, must(claims.Encode(operator)), server, serverKey, client))
	c.Server.Kill()
	c.Config.NATSToken = ""
	check(t, c.StartNATS(c.ctx, "--config", "nats.conf"))

	tls := fmt.Sprintf("nats_tls_ca: %s\nnats_tls_cert: %s\nnats_tls_key: %s\n", server, client, clientKey)
	contains(t, c.fail(1, "worker", "--config", c.write("anonymous.yaml", tls)), "Authorization Violation")
	contains(t, c.run("run", c.write("s.yaml", tinySweep), "--config", c.write("member.yaml", tls+"nats_credentials: member.creds\n")), "optimal")
}
