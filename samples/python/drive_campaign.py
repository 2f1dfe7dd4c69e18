"""Queues a campaign on `elaalab serve`, confirms its prompts, and prints what it found. It needs only the standard library.

  python3 drive_campaign.py CAMPAIGN.yaml [--url ADDRESS]

CAMPAIGN.yaml is relative to the served folder. ADDRESS is the one that the service printed, with its token if it has one.
"""
import argparse
import json
import sys
from collections.abc import Iterator
from http.client import HTTPResponse
from typing import Any
from urllib.error import HTTPError, URLError
from urllib.parse import parse_qs, quote, urlsplit
from urllib.request import ProxyHandler, Request, build_opener


class ElaaLab:
    """A client for the routes in docs/api.md."""

    def __init__(self, url: str) -> None:
        parts = urlsplit(url)
        self.root = f"{parts.scheme}://{parts.netloc}/api/"
        self.headers = {"Authorization": f"Bearer {token}" for token in parse_qs(parts.query).get("token", [])}
        self.opener = build_opener(ProxyHandler({}))  # A campus proxy cannot reach the bench.

    def get(self, route: str) -> Any:
        return json.load(self._open("GET", route))

    def post(self, route: str, **body: object) -> Any:
        return json.load(self._open("POST", route, json.dumps(body).encode()))

    def events(self, *topics: str) -> Iterator[tuple[str, Any]]:
        """Each topic's present value, and then its changes."""
        with self._open("GET", "events?topics=" + ",".join(topics)) as stream:
            topic = ""
            for line in stream:
                field, _, value = line.decode().rstrip().partition(": ")
                if field == "event":
                    topic = value
                elif field == "data":
                    yield topic, json.loads(value)

    def _open(self, method: str, route: str, body: bytes | None = None) -> HTTPResponse:
        response: HTTPResponse = self.opener.open(Request(self.root + route, body, self.headers, method=method))
        return response


def carry_out(instruction: str) -> None:
    """The place to turn a turntable or move a robot. Here a person does it."""
    input(f"{instruction}, then press Enter: ")


def run(lab: ElaaLab, campaign: str) -> str:
    """Sees a campaign through, and gives the folder of its run."""
    job = lab.post("queue", campaign=campaign)
    confirmed = None
    for topic, value in lab.events("status", "queue"):
        if topic == "status" and value["out"] == job["out"]:
            print(f"{value['state']}: {value['done']} of {value['total']} sweeps", file=sys.stderr)
            if value["prompt"] and value["prompt"]["id"] != confirmed:
                confirmed = value["prompt"]["id"]
                carry_out(value["prompt"]["text"])
                lab.post("confirm", prompt=confirmed)
        elif topic == "queue":
            job = next((entry for entry in value if entry["id"] == job["id"]), job | {"state": "removed"})
            if job["state"] not in ("queued", "running"):
                break
    if job["state"] != "done":
        sys.exit(f"The job did not finish: it is {job['state']}. {job['error'] or ''}")
    return str(job["out"])


def print_estimates(lab: ElaaLab, folder: str) -> None:
    for recording in sorted(entry["path"] for entry in lab.get("recordings") if entry["path"].startswith(folder + "/")):
        stem = recording.removesuffix(".h5")
        for number, path in enumerate(lab.get(f"files/{quote(stem)}.json")["paths"], start=1):
            blocked = sum(probability < 0.5 for probability in path["visibility"])
            print(f"{stem}: path {number} at {path['angle_deg']:.1f} deg, {blocked} elements blocked")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("campaign")
    parser.add_argument("--url", default="http://127.0.0.1:8750/")
    arguments = parser.parse_args()
    lab = ElaaLab(arguments.url)
    try:
        print_estimates(lab, run(lab, arguments.campaign))
    except HTTPError as refusal:
        sys.exit(json.load(refusal)["error"])
    except URLError as error:
        sys.exit(f"{lab.root} does not answer ({error.reason}). Is `elaalab serve` running?")


if __name__ == "__main__":
    main()
