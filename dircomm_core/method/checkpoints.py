"""The state of a harvest between two rounds, in a file. docs/large-networks.md specifies it."""

import os
import time
import warnings
import zipfile
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from dircomm_core.errors import InputError
from dircomm_core.method.harvesting.driver import Harvester
from dircomm_core.method.refinement.fitting import Round
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network
from dircomm_core.settings import Settings
from dircomm_core.storage.saving.archive import Reader, Writer, entry, require
from dircomm_core.storage.saving.atomic import check_writable, replacing
from dircomm_core.storage.saving.columns import Record
from dircomm_core.storage.saving.files import DAMAGE
from dircomm_core.storage.saving.harvests import LATER_SETTINGS, read_harvest, write_harvest
from dircomm_core.storage.saving.values import to_json

VERSION = 2  # a file with no refinement in it is written as version 1
PAUSE_SECONDS = 5.0  # the least time between two writes
_PAUSE_FACTOR = 50  # times the last write, so that writing takes at most 2% of a harvest
_HEADER = "checkpoint.json"
_STEERING = (
    "tie",
    "weight_power",
)  # the settings that a refinement depends on, and growing does not


class _Mark(NamedTuple):
    """The end of a round. `found` and `history` only grow, so their lengths recall them."""

    found: int
    history: int
    position: int
    waiting: tuple[int, ...]

    @classmethod
    def of(cls, harvester: Harvester) -> "_Mark":
        seeds = harvester.seeds
        return cls(len(harvester.found), len(harvester.history), seeds.position, (*seeds.waiting,))


class Checkpoint:
    """A harvest's file. With `only_if_long`, one that ends within the first pause writes none."""

    def __init__(self, path: str | os.PathLike[str], *, only_if_long: bool = False) -> None:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"checkpoint is the path of a file, not a {type(path).__name__}.")
        self.path, self._only_if_long = Path(path), only_if_long
        self._began, self._earlier_seconds, self._due = 0.0, 0.0, 0.0
        self._grown: tuple[Harvester, Settings] | None = None
        self._refined: tuple[Round, Record] | None = None  # with the steering settings

    def rounds(
        self, harvester: Harvester, settings: Settings
    ) -> Generator[Sequence[Community], None, None]:
        """`harvester.rounds()`, from where the file left off. Close it to keep the last round."""
        # These do not steer the growing, so a run may go on with other values.
        unset: dict[str, Any] = dict.fromkeys(LATER_SETTINGS)
        settings = replace(settings, **unset)
        if self.path.parent.exists():
            check_writable(self.path)
        if self.path.exists():
            self._restore(harvester, settings)
        self._began = time.monotonic()
        self._due = self._began + PAUSE_SECONDS
        mark = written = _Mark.of(harvester)
        try:
            for added in harvester.rounds():
                mark = _Mark.of(harvester)
                self._refined = self._refined if mark == written else None
                if mark != written and time.monotonic() >= self._due:
                    self._write(harvester, settings, mark)
                    written = mark
                yield added
        finally:
            # However growing ends: finished, stopped in the middle of a round, or failed.
            if mark != written and self._is_wanted():
                self._write(harvester, settings, mark)
        self._grown = harvester, settings

    @contextmanager
    def refining(
        self, settings: Settings
    ) -> Iterator[tuple[Round | None, Callable[[Round], None]]]:
        """After `rounds`: where the refinement left off, and a function that records its rounds."""
        assert self._grown is not None
        steering, mark = (
            {name: getattr(settings, name) for name in _STEERING},
            _Mark.of(self._grown[0]),
        )
        grown, written = self._grown, self._refined

        def save(state: Round) -> None:
            nonlocal written
            self._refined = state, steering
            if time.monotonic() >= self._due:
                self._write(*grown, mark)
                written = self._refined

        try:
            yield written[0] if written and written[1] == steering else None, save
        except BaseException:
            if self._refined is not written and self._is_wanted():
                self._write(*grown, mark)
            raise

    def seconds(self) -> float:
        """How long the harvest in the file had been running."""
        with self._reading() as (_, record):
            return float(entry(record, "seconds", float))

    def remove(self) -> None:
        self.path.unlink(missing_ok=True)

    def _is_wanted(self) -> bool:
        is_long = time.monotonic() - self._began >= PAUSE_SECONDS or self._earlier_seconds > 0
        return is_long or not self._only_if_long

    def _write(self, harvester: Harvester, settings: Settings, mark: _Mark) -> None:
        start, network = time.monotonic(), harvester.network
        record: Record = {
            "format": "dircomm-checkpoint",
            "version": VERSION if self._refined else 1,
            "writer": version("dircomm"),
            "network": network.internal.fingerprint,
            "seconds": self._earlier_seconds + start - self._began,
            "position": int(mark.position),
            "waiting": [int(seed) for seed in mark.waiting],
            "judged": mark.history,
        }
        if self._refined:
            state, steering = self._refined
            facts = {"rounds": state.done, "settled": bool(state.settled), "power": state.power}
            record["refinement"] = facts | steering
        found = Harvest(network, tuple(harvester.found[: mark.found]), settings)
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with replacing(self.path) as file, zipfile.ZipFile(file, "w") as archive:
                out = Writer(archive)
                out.json(_HEADER, record)
                out.array("history", np.array(harvester.history[: mark.history]), "int64")
                if self._refined:
                    out.array("labels", self._refined[0].labels, "int32")
                out.json("harvest.json", write_harvest(out, "harvest", found, network))
        except (OSError, InputError) as error:
            # The harvest is worth more than its insurance.
            warnings.warn(f"No checkpoint was written to {self.path}: {error}", stacklevel=1)
        now = time.monotonic()
        self._due = now + max(PAUSE_SECONDS, min(_PAUSE_FACTOR * (now - start), 60 * PAUSE_SECONDS))

    def _restore(self, harvester: Harvester, settings: Settings) -> None:
        network, seeds, kept = harvester.network, harvester.seeds, list(harvester.found)
        with self._reading() as (source, record):
            if entry(record, "network", str) != network.internal.fingerprint:
                raise self._refusal("belongs to another network")
            found = read_harvest(source, source.json("harvest.json"), network)
            if changed := _differences(found.settings, settings):
                raise self._refusal(f"was made with other settings ({', '.join(changed)})")
            if [each for each in found if each.kind == "kept"] != kept:
                raise self._refusal("was made with other kept communities")
            position, waiting = entry(record, "position", int), entry(record, "waiting", list)
            roles = range(2 * network.node_count)
            require(0 <= position <= len(seeds.order), "its place among the seeds is out of range")
            require(
                all(type(seed) is int and seed in roles for seed in waiting), "a seed is unknown"
            )
            history = source.array("history", "int64", entry(record, "judged", int))
            self._earlier_seconds = entry(record, "seconds", float)
            require(all(each.new_edges for each in found[len(kept) :]), "a community has no edge")
            if "refinement" in record:
                self._refined = _read_refinement(source, entry(record, "refinement", dict), network)
        seeds.position, seeds.waiting, harvester.history = position, waiting, history.tolist()
        for community in found[len(kept) :]:
            harvester.workers.check()
            harvester.add(community)

    @contextmanager
    def _reading(self) -> Iterator[tuple[Reader, Record]]:
        try:
            with zipfile.ZipFile(self.path) as archive:
                source = Reader(archive, self.path.stat().st_size)
                record = source.json(_HEADER)
                if entry(record, "version", int) > VERSION:
                    raise self._refusal("comes from a newer dircomm")
                yield source, record
        except _RefusalError:
            raise
        except DAMAGE as error:
            raise self._refusal(f"is damaged, or is no checkpoint ({str(error)[:200]})") from error

    def _refusal(self, why: str) -> InputError:
        return _RefusalError(f"The checkpoint {self.path} {why}. To start again, delete it.")


class _RefusalError(InputError):
    """A checkpoint that is sound, but that this harvest cannot go on from."""


def _read_refinement(source: Reader, record: Record, network: Network) -> tuple[Round, Record]:
    graph, power = network.internal.graph, record.get("power")
    labels = np.array(source.array("labels", "int32", len(graph.degrees)))
    # Kernels index with the labels blindly.
    is_sound = np.where(graph.degrees > 0, (labels >= 0) & (labels < len(labels)), labels == -1)
    require(bool(is_sound.all()), "a role's community is out of range")
    is_power = isinstance(power, int | float) and 0 <= power <= 1
    require(is_power if len(graph.weights) else power is None, "its power is out of range")
    require(entry(record, "rounds", int) > 0, "it counts no round")
    state = Round(record["rounds"], entry(record, "settled", bool), labels, power)
    return state, {name: record.get(name) for name in _STEERING}


def _differences(saved: Settings, given: Settings) -> list[str]:
    return [
        f"{name} was {str(getattr(saved, name))[:60]}"
        for name in (field.name for field in fields(Settings))
        if to_json(getattr(saved, name), set()) != to_json(getattr(given, name), set())
    ]
