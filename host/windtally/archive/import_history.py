"""Which imports count, when several laptops have imported, corrected and withdrawn the same file.

Every import and withdrawal is a decision on a file, and names the decisions that its laptop had seen. The
answer depends only on which decisions there are, so it is the same in whatever order copies are merged.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from windtally.archive.import_files import Origin, StoredImport, new_import, reading_of

Source = tuple[str, str | None]  # the digest of a file's content, and its sheet


def source_of(origin: Origin) -> Source:
    return origin.source_sha256, origin.sheet


@dataclass(frozen=True)
class Ruling:
    """The decision that holds for a file, and those that were made unaware of it and contradict it."""

    holds: StoredImport
    rivals: tuple[StoredImport, ...]

    @property
    def sides(self) -> tuple[StoredImport, ...]:
        return self.holds, *self.rivals


class ImportHistory:
    def __init__(self, entries: Iterable[StoredImport]) -> None:
        """Take the entries, oldest first."""
        self.entries: dict[str, StoredImport] = {}
        self.last_sequence = 0
        self._sheets: dict[str, dict[str | None, list[StoredImport]]] = defaultdict(dict)
        self._with_reading: dict[str, list[StoredImport]] = defaultdict(list)
        self._replacing: dict[str, list[StoredImport]] = defaultdict(list)  # by the digest that they replace
        self._older_sequences = Counter[int]()
        self._rulings: dict[Source, Ruling] = {}
        for each in entries:
            self.add(each)

    def add(self, entry: StoredImport) -> None:
        origin = entry.origin
        self._rulings.clear()
        self.entries[entry.digest] = entry
        self.last_sequence = max(self.last_sequence, origin.sequence)
        if origin.source_sha256:  # a write-off is about no file
            self._sheets[origin.source_sha256].setdefault(origin.sheet, []).append(entry)
        if entry.reading:
            self._with_reading[entry.reading].append(entry)
        for digest in origin.replaces:
            self._replacing[digest].append(entry)
        self._older_sequences[origin.sequence] += origin.seen is None

    def decide(self, origin: Origin, rows: bytes, replaced: Sequence[StoredImport]) -> StoredImport:
        """Add an import, or without `rows` a withdrawal. It also settles any conflict over `replaced`."""
        sources = {source_of(origin), *(source_of(each.origin) for each in replaced)}
        digests = {each.digest for each in replaced}
        for ruling in [ruling for source in sources for ruling in self.conflicts_over(source)]:
            digests |= {digest for side in ruling.sides for digest in (side.digest, *side.origin.replaces)}
        sources |= {source_of(self.entries[digest].origin) for digest in digests if digest in self.entries}
        seen = [each for source in sources for each in self._decisions(source)]
        seen += self._rejecting(reading_of(rows))
        digests_seen = sorted({each.digest for each in seen})
        entry = new_import(replace(origin, replaces=sorted(digests), seen=digests_seen), rows)
        self.add(entry)
        return entry

    def in_force(self) -> list[StoredImport]:
        """List the imports that count, oldest first. The file of one may be lost, and with it its rows."""
        return sorted(filter(self.counts, self.entries.values()), key=lambda each: each.order)

    def counts(self, entry: StoredImport) -> bool:
        if not entry.reading:
            return False
        source = source_of(entry.origin)
        return (
            self._ruling(source).holds.digest == entry.digest
            and not any(entry in ruling.rivals for ruling in self.conflicts_over(source))
            and not self._is_rejected_copy(entry)
        )

    def of_file(self, sha256: str) -> list[StoredImport]:
        """List the entries for all sheets of a file, oldest first."""
        found = (each for entries in self._sheets.get(sha256, {}).values() for each in entries)
        return sorted(found, key=lambda each: each.order)

    def with_reading(self, reading: str) -> list[StoredImport]:
        return self._with_reading.get(reading, [])

    def conflicts(self) -> list[Ruling]:
        sources = ((sha256, sheet) for sha256, sheets in self._sheets.items() for sheet in sheets)
        found = (ruling for ruling in map(self._ruling, sources) if ruling.rivals)
        return list({ruling.holds.digest: ruling for ruling in found}.values())

    def conflicts_over(self, source: Source) -> list[Ruling]:
        """List the conflicts over this file, or over an earlier file of which it is an edited form."""
        own = self._own(source)
        earlier = {digest for each in own for digest in each.origin.replaces} & self.entries.keys()
        sources = {source_of(each.origin) for each in (*own, *(self.entries[digest] for digest in earlier))}
        return [
            ruling
            for over in sources
            if (ruling := self._ruling(over)).rivals
            and source in (over, *(source_of(side.origin) for side in ruling.sides))
        ]

    def _own(self, source: Source) -> list[StoredImport]:
        return self._sheets.get(source[0], {}).get(source[1], [])

    def _decisions(self, source: Source) -> list[StoredImport]:
        """List a file's own entries, and the edited files that replace one of them."""
        own = self._own(source)
        replacing = (other for each in own for other in self._replacing.get(each.digest, ()))
        return list({each.digest: each for each in (*own, *replacing)}.values())

    def _rejecting(self, reading: str) -> list[StoredImport]:
        """List the decisions that put these rows out of use, from whichever file they were read."""
        twins = self.with_reading(reading)
        found = (other for each in twins for other in self._replacing.get(each.digest, ()))
        return [each for each in found if each.reading != reading and each.origin.seen is not None]

    def _is_rejected_copy(self, entry: StoredImport) -> bool:
        """Tell whether this brings back rejected rows unawares, as from the same file saved once more."""
        rejecting = self._rejecting(entry.reading)
        return any(not self._saw(entry, each) for each in rejecting) and not self._is_deliberate(entry)

    def _is_deliberate(self, entry: StoredImport) -> bool:
        """Tell a correction, a withdrawal or a restoration from a laptop's first import of a file."""
        earlier = self._decisions(source_of(entry.origin))
        return bool(entry.origin.replaces) or any(self._saw(entry, each) for each in earlier)

    def _ruling(self, source: Source) -> Ruling:
        if source not in self._rulings:
            self._rulings[source] = self._weigh(self._decisions(source))
        return self._rulings[source]

    def _weigh(self, decisions: Sequence[StoredImport]) -> Ruling:
        if len(decisions) == 1:
            return Ruling(decisions[0], ())
        latest = [each for each in decisions if not any(self._saw(other, each) for other in decisions)]
        deliberate = list(filter(self._is_deliberate, latest))
        rejected = {each.reading for each in decisions if each.digest in self._replacing}

        def gives_way(first: StoredImport) -> bool:
            """Tell whether a laptop's first import adds nothing to what the deliberate decisions knew."""
            # An older file does not say whether it was meant to restore what had been withdrawn.
            may_restore = first.origin.seen is None and all(
                each.origin.sequence < first.origin.sequence for each in deliberate
            )
            return not may_restore and (not first.origin.options or first.reading in rejected)

        def weight(each: StoredImport) -> tuple[object, ...]:
            # In a conflict a withdrawal holds, since no data is better than wrong data.
            return each in deliberate, not each.reading, bool(each.origin.options), each.order

        firsts = [each for each in latest if each not in deliberate and not (deliberate and gives_way(each))]
        # Of those that agree the earliest stands, just as importing a file again changes nothing.
        sides: dict[str, StoredImport] = {}
        for each in sorted([*deliberate, *firsts], key=lambda each: (each not in deliberate, each.order)):
            sides.setdefault(each.reading, each)
        holds, *rivals = sorted(sides.values(), key=weight, reverse=True)
        return Ruling(holds, tuple(rivals))

    def _saw(self, later: StoredImport, earlier: StoredImport) -> bool:
        if later.origin.seen is not None:
            return earlier.digest in later.origin.seen
        # Its laptop had an entry of every lower number, so it had seen this one if no other has that number.
        alone = self._older_sequences[earlier.origin.sequence] == (earlier.origin.seen is None)
        return earlier.digest in later.origin.replaces or (
            alone and earlier.origin.sequence < later.origin.sequence
        )
