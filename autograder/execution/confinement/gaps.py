"""Says plainly what the layers at hand leave open."""

_GAPS: list[tuple[str, set[str]]] = [
    # A sentence, then the layers that each make it untrue.
    (
        "Student code can read every file that you can, including the solutions, the course secret and other "
        "students' work, and may be able to read the grader's environment variables.",
        {"namespaces", "landlock"},
    ),
    (
        "Student code can change or delete every file that you can, including the gradebook.",
        {"namespaces", "landlock"},
    ),
    (
        "Student code can change the permissions and times of your files, and may be able to empty them.",
        {"namespaces", "seccomp"},
    ),
    ("Student code can use the network and this machine's local sockets.", {"namespaces", "seccomp"}),
    (
        "Student code can signal or stop your other processes, including the grader.",
        {"namespaces", "seccomp"},
    ),
    (
        "A process that student code starts and detaches can outlive grading.",
        {"namespaces", "seccomp", "subreaper"},
    ),
    (
        "Student code can make any system call, so it can reach your keyring and get round the memory limit.",
        {"seccomp"},
    ),
]


def describe_gaps(layers: set[str]) -> list[str]:
    return [sentence for sentence, remedies in _GAPS if not remedies & layers]
