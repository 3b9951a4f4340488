"""What the last release gave, kept in `released/`, for the tests to hold the code to.

`pytest --record-release` writes the records afresh. Do that only on a commit that is released.
"""

import json
from pathlib import Path

FOLDER = Path(__file__).parent / "released"


class ReleaseRecord:
    def __init__(self, recording):
        self.recording = recording
        self.files = {
            path.stem: json.loads(path.read_text("utf-8")) for path in FOLDER.glob("*.json")
        }

    def recall(self, file, group, today):
        """The released entries of a group. What was added since is not among them."""
        if self.recording:
            self.files.setdefault(file, {})[group] = json.loads(json.dumps(today))
        return self.files[file].get(group, {})

    def save(self):
        """An entry to a line, so that a change reads well."""
        for name, groups in self.files.items():
            blocks = []
            for group, entries in groups.items():
                lines = [f"  {_text(key)}: {_text(value)}" for key, value in entries.items()]
                blocks.append(f" {_text(group)}: {{\n" + ",\n".join(lines) + "\n }")
            (FOLDER / f"{name}.json").write_text("{\n" + ",\n".join(blocks) + "\n}\n", "utf-8")


def _text(value):
    return json.dumps(value, ensure_ascii=False)
