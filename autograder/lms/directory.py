"""The course's student ids, and which row of a roster each of them is. An id, once given, never changes."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field

from autograder.course.folder import Course
from autograder.lms.names import name_key, safe_id
from autograder.lms.roster import KEYS, Person
from autograder.store import state_files


@dataclass
class Student:
    name: str = ""
    keys: dict[str, str] = field(default_factory=dict)
    """As a roster gives them; also `brightspace` for its user number, and `folder` for a file's name."""

    @property
    def by_name_only(self) -> bool:
        return not any(kind in self.keys for kind in KEYS)


class Directory:
    def __init__(self, course: Course, others: Mapping[str, str]) -> None:
        """`others` are the ids that nbgrader knows, each with an email address or nothing."""
        self._path = course.state / "lms" / "students.json"
        with state_files.reading(self._path) as saved:
            self.students = {id: Student(**known) for id, known in saved.get("students", {}).items()}
        for id, email in others.items():
            self.students.setdefault(id, Student(keys={"email": email} if email else {}))
        self._taken = {id.casefold() for id in self.students}

    def save(self) -> None:
        known = {id: asdict(s) for id, s in self.students.items() if s.name or s.keys}
        state_files.save(self._path, {"students": known})

    def add(self, wanted: str, student: Student) -> str:
        id, copy = safe_id(wanted), 1
        while id.casefold() in self._taken:
            copy += 1
            id = f"{safe_id(wanted)}-{copy}"
        self._taken.add(id.casefold())
        self.students[id] = student
        return id

    def link(self, people: Sequence[Person]) -> dict[str, Person]:
        """By id, for those that are one of these people beyond doubt. The surest come first."""
        links: dict[str, Person] = {}
        for same in (str.casefold, without_zeros):
            taken = set(links.values())
            index = index_keys((person for person in people if person not in taken), same)
            for id, student in self.students.items():
                if id not in links and (person := _match(id, student, index, same)):
                    links[id] = person
        rows, nameless = by_name(people), defaultdict(list)
        for id, student in self.students.items():
            if id not in links and student.by_name_only and name_key(student.name):
                nameless[name_key(student.name)].append(id)
        for name, ids in nameless.items():
            if len(ids) == 1 and len(rows[name]) == 1:
                links[ids[0]] = rows[name][0]
        return links


def without_zeros(key: str) -> str:
    """A spreadsheet drops an id's leading zeros."""
    return key.lstrip("0") if key.isdecimal() else key.casefold()


def by_name(people: Iterable[Person]) -> defaultdict[str, list[Person]]:
    rows = defaultdict(list)
    for person in people:
        if key := name_key(person.name):
            rows[key].append(person)
    return rows


Index = dict[tuple[str, str], list[Person]]
Same = Callable[[str], str]


def index_keys(people: Iterable[Person], same: Same = str.casefold) -> Index:
    index: Index = {}
    for person in people:
        for kind, key in person.keys.items():
            index.setdefault((kind, same(key)), []).append(person)
    return index


def _match(id: str, student: Student, index: Index, same: Same) -> Person | None:
    for rank, kind in enumerate(KEYS):
        found = index.get((kind, same(student.keys[kind])), []) if kind in student.keys else []
        if len(found) == 1:
            surer = [kind for kind in KEYS[:rank] if kind in student.keys and kind in found[0].keys]
            if all(without_zeros(student.keys[kind]) == without_zeros(found[0].keys[kind]) for kind in surer):
                return found[0]
    # An id that came from nbgrader or from a file's name may be a username or a student number.
    if set(student.keys) <= {"email", "folder"} and ("folder" in student.keys or not student.name):
        label = same(student.keys.get("folder", id))
        owners = {person for kind in KEYS for person in index.get((kind, label), [])}
        if len(owners) == 1:
            return owners.pop()
    return None
