//go:build e2e

package e2e

import (
	"os"
	"testing"
)

const composeStatus = "docker compose exec -T coordinator paretogrid status --join admin.join"

func TestCompose(t *testing.T) {
	s := newShell(t)
	s.installParetogrid()
	docs := readPage(t, "compose.md")
	s.needCompose()
	check(t, os.Chmod(s.dir, 0o755))
	s.run("IMAGE=%s COMPOSE_PROJECT_NAME=%s", unique("image"), unique("compose"))
	s.runWithin(buildTime, `go -C deploy/image run . save "$IMAGE" | docker load`)
	s.cleanup(`docker image rm "$IMAGE"`)
	s.cleanup("docker compose down --volumes")
	s.explain("docker compose ps; docker compose logs --tail 20")
	// limit holds each worker to a share of one CPU, or lets it go if quota is -1.
	limit := func(quota int) {
		s.run("docker update --cpu-period 100000 --cpu-quota %d $(docker compose ps -q worker)", quota)
	}

	s.follow(docs, "Start")
	limit(5_000)
	s.awaitMidSweep(composeStatus, 2)
	wantText(t, s.follow(docs, "Watch"), "study")
	s.run("worker=$(docker compose ps -q worker | tail -n 1)")
	wantEqual(t, "what workers can read", s.run(`docker cp "$worker:/join" - | tar -t | xargs`), "join/ join/worker.join")

	t.Log("killing a worker, and restarting the coordinator")
	// After docker kill, Docker would not restart it.
	s.run(`kill -KILL "$(docker inspect --format '{{.State.Pid}}' "$worker")"`)
	s.await(`docker inspect --format '{{.RestartCount}} {{.State.Status}}' "$worker" | grep -x '1 running'`)
	s.run("docker compose restart coordinator")
	s.awaitMidSweep(composeStatus, 2)
	s.follow(docs, "Change the number of workers")
	s.awaitMidSweep(composeStatus, 3)
	limit(-1)

	wantText(t, s.follow(docs, "Fetch the tables"), "Type3-2")
	s.wantRunsOf("sweep.yaml", "results")
	wantEqual(t, "the workers' exit codes", s.run(`docker wait $(docker ps -aq --filter "name=$COMPOSE_PROJECT_NAME.worker") | xargs`), "0 0 0")

	s.growSweep()
	s.follow(docs, "Grow the sweep")
	s.follow(docs, "Fetch the tables")
	s.wantRunsOf("sweep.yaml", "results")

	s.follow(docs, "Try failed runs again")
	wantText(t, s.await(composeStatus+" --json"), "RETRY set to a new number")
	wantText(t, s.run(`docker cp "$(docker compose ps -q coordinator):/data/.last-retry" - | tar -xO`), "1")

	s.follow(docs, "Remove")
	wantEqual(t, "volumes left", s.run(`docker volume ls -q --filter "name=$COMPOSE_PROJECT_NAME"`), "")
	docs.wantAllRun()
}

// needCompose makes `docker compose` work, through docker-compose where Docker lacks the plugin.
func (s *shell) needCompose() {
	if _, err := s.try(patience, "docker compose version"); err == nil {
		return
	}
	s.need("docker-compose", "docker-compose")
	s.run(`cat > "$bin/docker" <<END
#!/bin/sh
if [ "\$1" = compose ]; then shift; exec docker-compose "\$@"; fi
exec $(command -v docker) "\$@"
END
chmod +x "$bin/docker"`)
}
