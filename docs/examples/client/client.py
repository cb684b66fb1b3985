"""Submit a sweep to a paretogrid coordinator, wait, and print its runs as CSV.

Usage: python3 client.py admin.join sweep.yaml

It needs the modules that grpc_tools generates from the .proto files; see
docs/api.md.
"""

import csv
import json
import sys
import time
from pathlib import Path

import grpc
from paretogrid.v1 import coordinator_pb2 as messages
from paretogrid.v1 import coordinator_pb2_grpc as services


def connect(join_file: Path) -> grpc.Channel:
    join = json.loads(join_file.read_text())
    credentials = grpc.composite_channel_credentials(
        grpc.ssl_channel_credentials(join["certificate"].encode()),
        grpc.access_token_call_credentials(join["token"]),
    )
    options = [
        ("grpc.ssl_target_name_override", join["serverName"]),
        ("grpc.max_receive_message_length", -1),
        ("grpc.enable_http_proxy", 0),
    ]
    return grpc.secure_channel(join["address"], credentials, options)


def run_sweep(service: services.CoordinatorServiceStub, path: Path) -> str:
    submit = messages.SubmitRequest(
        text=path.read_bytes(), file_name=path.name
    )
    status = service.Submit(submit).sweep
    while status.state == messages.SWEEP_STATE_RUNNING:
        time.sleep(0.5)
        request = messages.GetStatusRequest(name=status.name)
        status = service.GetStatus(request).sweeps[0]
    return str(status.name)


def print_runs(service: services.CoordinatorServiceStub, name: str) -> None:
    stream = service.Fetch(messages.FetchRequest(name=name, finals_only=True))
    sweep = next(stream).sweep
    # Variants with the same settings share a key, and so their runs.
    labels: dict[str, list[tuple[str, str]]] = {}
    for cell in sweep.cells:
        variant = sweep.variants[cell.variant].name
        problem = sweep.instances[cell.instance].problem
        labels.setdefault(cell.key, []).append((variant, problem))

    out = csv.writer(sys.stdout, lineterminator="\n")
    out.writerow(["variant", "problem", "run", *sweep.scoring.indicators])
    for response in stream:
        for run in response.runs:
            for label in labels[run.cell_key]:
                out.writerow([*label, run.run, *run.values])


def main() -> None:
    join_file, sweep_file = map(Path, sys.argv[1:])
    with connect(join_file) as channel:
        service = services.CoordinatorServiceStub(channel)
        print_runs(service, run_sweep(service, sweep_file))


if __name__ == "__main__":
    main()
