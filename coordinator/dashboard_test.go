package coordinator_test

import (
	"encoding/json"
	"testing"

	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/worker"
)

func TestDashboardSeesGenerationsWhileTheRunIsGoing(t *testing.T) {
	t.Parallel()
	c := newCluster(t, coordinator.Options{Sweep: resolve(t, oneRun)})
	c.options.Dashboard = coordinator.Dashboard{Address: "0", Listening: func(url string) { c.options.Logger.Info("dashboard", "url", url) }}
	c.start()
	type curve []json.RawMessage
	curves := func() (median curve, live []curve) {
		var view struct {
			Detail struct {
				Chart struct {
					Series []struct {
						Median curve
						Live   []curve
					}
				}
			}
		}
		check(t, json.Unmarshal([]byte(c.page("dashboard", "/view.json")), &view))
		return view.Detail.Chart.Series[0].Median, view.Detail.Chart.Series[0].Live
	}

	problem, release := heldUpAt(t, 35)
	c.startWorker(worker.Options{Catalog: problem.catalog(t)})
	eventually(t, "three generations are shown", func() bool { _, live := curves(); return len(live) == 1 && len(live[0]) == 3 })
	release()
	c.wantEnd(1, 0)
	eventually(t, "the stored run takes their place", func() bool { median, live := curves(); return len(median) > 0 && len(live) == 0 })
}
