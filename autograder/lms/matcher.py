"""Decides which student each sender of a download is, and never guesses between two."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from autograder.errors import WorkbookError
from autograder.lms.directory import Directory, Student, by_name, index_keys, without_zeros
from autograder.lms.names import name_key, words
from autograder.lms.roster import KEYS, Person, Roster
from autograder.store.collection import HandIn

_OWN_KEY = {"canvas": "canvas", "blackboard": "login"}
"""Where the download names a student by a key that the roster has too."""
_LASTING = ("brightspace", "folder")
"""Where the sender's key is in no roster, but is the same every week."""


@dataclass
class Matches:
    students: dict[str, str] = field(default_factory=dict)
    """By sender. One who is left out is not collected."""
    rows: dict[str, Person] = field(default_factory=dict)
    unsure: set[str] = field(default_factory=set)
    unmatched: list[str] = field(default_factory=list)
    ambiguous: dict[str, list[Person]] = field(default_factory=dict)


class Matcher:
    def __init__(
        self, directory: Directory, roster: Roster | None, lms: str, before: Mapping[str, HandIn]
    ) -> None:
        self.directory, self.roster, self.lms = directory, roster, lms
        self.people = roster.people if roster else []
        self._exact, self._loose = index_keys(self.people), index_keys(self.people, without_zeros)
        self._named = by_name(self.people)
        self._links = directory.link(self.people)
        self.ids = {person: id for id, person in reversed(self._links.items())}
        self._earlier = {h.sender: (id, h.sure) for id, h in before.items()}
        self._sender_of = {id: hand_in.sender for id, hand_in in before.items()}
        self._ids_named, self._ids_keyed = defaultdict(list), defaultdict(list)
        for id, student in directory.students.items():
            self._ids_named[name_key(student.name)].append(id)
            for kind, key in [*student.keys.items(), ("id", id)]:
                self._ids_keyed[kind, key.casefold()].append(id)

    def match(self, senders: Mapping[str, str], told: Mapping[str, str]) -> Matches:
        """`senders` gives each one's name, and `told` the instructor's word on whose work some are."""
        result = Matches()
        if self.roster is None:
            self._without_roster(senders, told, result)
        else:
            self._with_roster(senders, told, result)
        for id, count in Counter(result.students.values()).items():
            if count > 1:
                both = " and ".join(sender for sender, other in result.students.items() if other == id)
                raise WorkbookError(f"{both} would be the same student, {id}. Give each its own --match.")
        if self.lms in _LASTING:
            self._remember(result)
        return result

    def _with_roster(self, senders: Mapping[str, str], told: Mapping[str, str], result: Matches) -> None:
        certain = {s: self._told(told[s]) if s in told else self._certain(s, senders[s]) for s in senders}
        likely = {s: self._likely(s, senders[s]) for s in senders if certain[s] is None}
        claims = Counter([*certain.values(), *(person for found in likely.values() for person in found)])
        for sender, name in senders.items():
            found = likely.get(sender, [])
            only = (
                found[0]
                if len(found) == 1 and claims[found[0]] == 1 and self._free(found[0], sender)
                else None
            )
            if person := certain[sender] or only:
                result.rows[sender] = person
                result.students[sender] = self._enrol(person, self._known(sender)[0])
                continue
            known, sure = self._known(sender)
            if found:
                result.ambiguous[sender] = found
            else:
                result.unmatched.append(sender)
            if known and (sure or self.directory.students[known].by_name_only):
                result.students[sender] = known
                result.unsure |= set() if sure else {sender}
            elif self.lms in _OWN_KEY and not sender.startswith("anon_"):
                result.students[sender] = self._new(sender, name, shared=True)
        # A namesake of work that was collected with no roster may yet turn out to own its id.
        waiting = {name_key(s.name) for s in self.directory.students.values() if s.by_name_only} - {""}
        for person in self.people:
            if person.is_test_student or not (person.name or person.keys.keys() & KEYS):  # or marked blind
                continue
            if person in self.ids or name_key(person.name) not in waiting:
                self._enrol(person)

    def _without_roster(self, senders: Mapping[str, str], told: Mapping[str, str], result: Matches) -> None:
        counts = Counter(map(name_key, senders.values()))
        for sender, name in senders.items():
            id, sure = self._known(sender)
            if sender in told:
                id, sure = self._id_of(told[sender]), True
                if not id:
                    raise WorkbookError(
                        f"--match names {told[sender]!r}, who is not known. Give --roster too."
                    )
            elif not id:
                key, by_key = name_key(name), self.lms in _OWN_KEY
                namesakes = self._ids_named[key] if key and key != "participant" and not by_key else []
                shared = counts[key] > 1 or key in ("", "participant")
                if len(namesakes) == 1 and not shared and namesakes[0] not in self._sender_of:
                    id = namesakes[0] if self.lms not in self.directory.students[namesakes[0]].keys else ""
                id, sure = id or self._new(sender, name, shared=shared or bool(namesakes)), by_key
            result.students[sender] = id
            result.unsure |= set() if sure else {sender}

    def _known(self, sender: str) -> tuple[str, bool]:
        """The id that this sender has had before, if any, and whether that was beyond doubt."""
        if sender in self._earlier and self._earlier[sender][0] in self.directory.students:
            return self._earlier[sender]
        kind = _OWN_KEY.get(self.lms, self.lms)
        if ids := self._ids_keyed[kind, sender.casefold()]:
            return ids[0], self.lms in _OWN_KEY or not self.directory.students[ids[0]].by_name_only
        if self.lms == "folder":
            return self._id_of(sender), True
        ids = self._ids_keyed["id", sender.casefold()] if self.lms == "blackboard" else []
        return next((id for id in ids if not self.directory.students[id].name), ""), True

    def _id_of(self, key: str) -> str:
        ids = self._ids_keyed["id", key.casefold()]
        ids = ids or list({id for kind in KEYS for id in self._ids_keyed[kind, key.casefold()]})
        return ids[0] if len(ids) == 1 else ""

    def _keyed(self, key: str, kinds: tuple[str, ...]) -> list[Person]:
        for index, same in ((self._exact, key.casefold()), (self._loose, without_zeros(key))):
            if found := [person for kind in kinds for person in index.get((kind, same), [])]:
                return list(dict.fromkeys(found))
        return []

    def _told(self, key: str) -> Person:
        found = [self._links[key]] if key in self._links else self._keyed(key.removeprefix("#"), KEYS)
        if len(found) != 1:
            raise WorkbookError(
                f"--match names {key!r}, which is not one student's username, email or number in the roster."
            )
        return found[0]

    def _certain(self, sender: str, name: str) -> Person | None:
        if self.lms == "moodle" and self.roster and self.roster.is_worksheet:
            # A team's number may equal a participant's, so the name must agree too.
            found = self._keyed(sender, ("participant",))
            return found[0] if found and self.roster.is_called(found[0], name) else None
        if self.lms in _OWN_KEY and len(found := self._keyed(sender, (_OWN_KEY[self.lms],))) == 1:
            theirs = found[0].keys[_OWN_KEY[self.lms]]
            if len(theirs) <= len(sender):  # only a roster loses zeros
                return found[0]
        known, sure = self._known(sender)
        if self.lms == "folder" and sender not in self._earlier:
            return None  # two files may be named after one student, which `_likely` lets show
        return self._links.get(known) if sure else None

    def _likely(self, sender: str, name: str) -> list[Person]:
        if self.lms in _OWN_KEY:
            return []
        if self.lms == "moodle" and self.roster and self.roster.is_worksheet:
            return self._keyed(sender, ("participant",))
        if self.lms == "folder":
            known = self._links.get(self._known(sender)[0])
            return self._keyed(sender, KEYS) or ([known] if known else self._named[name_key(sender)])
        return self._named[name_key(name)]

    def _free(self, person: Person, sender: str) -> bool:
        """Whether a name is enough: not if this row is known under another sender's key."""
        if self.roster and self.roster.is_worksheet and self.lms == "moodle":
            return False
        id = self.ids.get(person)
        if id is None or self.lms == "folder":
            return True
        key = self.directory.students[id].keys.get(self.lms, sender)
        return self._sender_of.get(id, sender) == sender and (key == sender or "-" in sender)

    def _enrol(self, person: Person, had: str = "") -> str:
        if person not in self.ids:
            if had and self.directory.students[had].by_name_only and had not in self._links:
                id = had
            else:
                lasting = any(kind in person.keys for kind in ("login", "email", "sis"))
                wanted = (
                    person.handle
                    if lasting
                    else "-".join([*words(person.name or "participant"), person.handle])
                )
                id = self.directory.add(wanted, Student())
            self.ids[person], self._links[id] = id, person
        student = self.directory.students[self.ids[person]]
        student.name = person.name or student.name
        for kind, key in person.keys.items():
            if kind in KEYS and not (key.isdecimal() and student.keys.get(kind, "").lstrip("0") == key):
                student.keys[kind] = key
        return self.ids[person]

    def _new(self, sender: str, name: str, *, shared: bool) -> str:
        if self.lms in ("blackboard", "folder") or sender.startswith("anon_"):
            wanted = sender
        else:
            wanted = "-".join([*words(name)[:6], *([sender] if shared or self.lms == "canvas" else [])])
        has_key = self.lms in _OWN_KEY and not sender.startswith("anon_")
        keys = {_OWN_KEY[self.lms]: sender} if has_key else {}
        return self.directory.add(wanted, Student("" if self.lms == "canvas" else name, keys))

    def _remember(self, result: Matches) -> None:
        for student in self.directory.students.values():
            if student.keys.get(self.lms) in result.students:
                del student.keys[self.lms]
        for sender, id in result.students.items():
            student = self.directory.students[id]
            if sender not in result.unsure or student.by_name_only:
                student.keys[self.lms] = sender
