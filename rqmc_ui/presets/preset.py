from dataclasses import dataclass
from urllib.parse import parse_qsl


@dataclass(frozen=True)
class Preset:
    label: str
    query: str

    @property
    def settings(self) -> dict[str, str]:
        return dict(parse_qsl(self.query))
