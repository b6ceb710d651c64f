package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/tcpsm/tcpsm/coordinator"
	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/memory"
	"github.com/tcpsm/tcpsm/shared/config"
	"github.com/tcpsm/tcpsm/worker"
)

// addServiceFlags has no flag for a token, which every user of the machine could see.
func addServiceFlags(flags *pflag.FlagSet) {
	flags.String("config", "", "YAML `file` of settings; flags and TCPSM_ variables come first")
	flags.String("data-dir", "", "`directory` of the embedded services (default ~/.local/share/tcpsm)")
	flags.String("database-url", "", "`URL` of Postgres (default the embedded one)")
	flags.String("nats-url", "", "`URL` of NATS (default the embedded one)")
	flags.String("log-level", "", "debug, info, warn or error (default info for services, else warn)")
	flags.String("log-format", "", "text or json (default text)")
}

func addThreadsFlag(cmd *cobra.Command) {
	cmd.Flags().Int("threads", 0, "work items to run at once (default one for each processor)")
}

func addMemoryFlag(cmd *cobra.Command) {
	cmd.Flags().String("memory-limit", "", "the most memory to take, a `size` like 8GB (default what the system allows)")
}

func addHTTPFlag(cmd *cobra.Command, what string) {
	cmd.Flags().String("http", "", "serve "+what+" at this `address`; beyond loopback it needs TCPSM_HTTP_TOKEN")
}

// configure returns the settings, and a logger of the given level unless they name another.
func (a *app) configure(cmd *cobra.Command, level string) (config.Config, *slog.Logger, error) {
	cfg, err := config.Load(cmp.Or(cmd.Flag("config").Value.String(), os.Getenv("TCPSM_CONFIG")), cmd.Flags())
	if cfg.LogLevel = cmp.Or(cfg.LogLevel, level); err == nil {
		cfg, err = cfg.Complete()
	}
	return cfg, cfg.Logger(a.err), err
}

// withSettings runs a function with what configure returns, until it ends or is interrupted.
func (a *app) withSettings(cmd *cobra.Command, level string, run func(context.Context, config.Config, *slog.Logger) error) error {
	cfg, log, err := a.configure(cmd, level)
	if err != nil {
		return err
	}
	ctx, cancel := a.interruptible(cmd.Context())
	defer cancel()
	if cmd.Flags().Lookup("memory-limit") != nil { // it holds instances
		memory.Govern(memory.Limit(cfg.MemoryLimit))
	}
	return run(ctx, cfg, log)
}

// withClient makes a command of a function that needs the database.
func (a *app) withClient(do func(ctx context.Context, c *coordinator.Client, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		return a.withSettings(cmd, "warn", func(ctx context.Context, cfg config.Config, log *slog.Logger) error {
			client, err := coordinator.Open(ctx, cfg, log)
			if err != nil {
				return err
			}
			defer client.Close()
			return do(ctx, client, args)
		})
	}
}

func (a *app) coordinatorCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "coordinator",
		Short: "Hand out the work of all sweeps and store the results; a second one stands by",
		Example: "  tcpsm coordinator --http localhost:8080\n" +
			"  TCPSM_NATS_TOKEN=$(cat token) tcpsm coordinator --nats-listen 0.0.0.0:4222",
		RunE: func(cmd *cobra.Command, _ []string) error {
			return a.withSettings(cmd, "info", func(ctx context.Context, cfg config.Config, log *slog.Logger) error {
				if err := a.printJoin(cfg); err != nil {
					return err
				}
				return coordinator.Run(ctx, cfg, log)
			})
		},
	}
	addMemoryFlag(cmd)
	addHTTPFlag(cmd, "the dashboard, /healthz and /metrics")
	cmd.Flags().String("nats-listen", "", "open the embedded NATS to workers at this `address`; it needs TCPSM_NATS_TOKEN")
	return cmd
}

// printJoin names the token's variable and not the token, since output ends up in logs.
func (a *app) printJoin(cfg config.Config) error {
	host, port, err := net.SplitHostPort(cfg.NATSListen)
	if cfg.NATSListen == "" {
		return nil
	}
	if err == nil && (host == "" || net.ParseIP(host).IsUnspecified()) {
		host, err = os.Hostname()
	}
	if err != nil {
		return err
	}
	scheme, join := "nats", "tcpsm worker"
	if cfg.NATSTLSCert != "" {
		scheme = "tls"
	}
	if cfg.Cluster != "tcpsm" {
		join = "TCPSM_CLUSTER=" + cfg.Cluster + " " + join
	}
	a.say("To add a worker, set TCPSM_NATS_TOKEN to the same token on its machine and run:")
	return a.print("%s --nats-url %s://%s", join, scheme, net.JoinHostPort(host, port))
}

func (a *app) workerCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "worker",
		Short:   "Work for a coordinator; it needs NATS alone",
		Example: "  tcpsm worker\n  TCPSM_NATS_TOKEN=$(cat token) tcpsm worker --nats-url nats://head:4222 --threads 16",
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.withSettings(cmd, "info", worker.Run) },
	}
	addThreadsFlag(cmd)
	addMemoryFlag(cmd)
	addHTTPFlag(cmd, "/healthz and /metrics")
	return cmd
}

func (a *app) databaseCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "database",
		Short:   "Keep the embedded database up and print its URL, for psql or pandas",
		Example: "  tcpsm database",
		RunE: a.withClient(func(ctx context.Context, c *coordinator.Client, _ []string) error {
			if c.EmbeddedURL() == "" {
				return invalid.Errorf("database_url is set, so there is no embedded database; connect to that URL")
			}
			if err := a.print("%s", c.EmbeddedURL()); err != nil {
				return err
			}
			a.say("The database is up until Ctrl-C.")
			<-ctx.Done()
			return nil
		}),
	}
}

func (a *app) healthCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "health ADDRESS",
		Short:   "Ask a coordinator or worker for its health, for images that have no curl",
		Example: "  tcpsm health localhost:8080",
		RunE: func(cmd *cobra.Command, args []string) error {
			request, err := http.NewRequestWithContext(cmd.Context(), http.MethodGet, "http://"+args[0]+"/healthz", nil)
			if err != nil {
				return invalid.Errorf("%q must be HOST:PORT", args[0])
			}
			response, err := (&http.Client{Timeout: 3 * time.Second, Transport: &http.Transport{}}).Do(request)
			if err != nil {
				return err
			}
			defer func() { _ = response.Body.Close() }()
			state, err := io.ReadAll(io.LimitReader(response.Body, 2000))
			if err == nil && response.StatusCode != http.StatusOK {
				err = fmt.Errorf("unhealthy: %s", strings.TrimSpace(string(state)))
			}
			if err != nil {
				return err
			}
			return a.print("%s", strings.TrimSpace(string(state)))
		},
	}
}
