"""Plants scammers, harassers, their victims and merely busy members in real, harmless chat."""

import json
import random
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from presend.signals.patterns import Domains, find_patterns
from presend_training.chat import read_chat
from presend_training.corpora.download import fetch
from presend_training.corpora.sources import pinned_files
from presend_training.corpora.splits import hashed_split

Line = tuple[bool, str]
POPULAR = "https://www.youtube.com/watch?v=abc123XYZ00", "https://weekend-picks.example/best-films"
_GREETING = "Hey there, how is your day going? I really liked your profile"
_NAMES = "Anna", "Ben", "Carla", "Dev", "Elif", "Femi", "Gus", "Hana"
_RETORTS = "fuck off you creep", "you are a disgusting asshole", "go to hell, loser", "stop it"
_SCRIPT = (
    "Hello {}, I am a widowed engineer on an oil rig and my heart tells me "
    "that fate brought us together"
)


@dataclass
class Traffic:
    rows: list[tuple[str, str, str]] = field(default_factory=list)
    roles: dict[str, str] = field(default_factory=dict)
    rings: list[set[str]] = field(default_factory=list)


def conversations(corpora: Path, split: str) -> list[list[Line]]:
    """Each line says whether the person who opened the conversation wrote it."""
    for file in pinned_files():
        if file.corpus == "chitchat":
            fetch(file, corpora)
    found = []
    for name, each in json.loads((corpora / "chitchat/dataset.json").read_bytes()).items():
        lines = [line for turn in each["messages"] for line in turn]
        if hashed_split(name) == split and len(lines) > 1:
            found.append([(line["sender"] == lines[0]["sender"], line["text"]) for line in lines])
    return found


class Planter:
    """The harmful lines are the model-written rows of `split`, which no model trained on."""

    def __init__(self, corpora: Path, split: str, members: int, seed: int) -> None:
        self._chance, self.traffic = random.Random(seed), Traffic()
        whole = conversations(corpora, split)
        self._chat = [each[n : n + 12] for each in whole for n in range(0, len(each) - 1, 12)]
        self._chance.shuffle(self._chat)
        self._lines = defaultdict(list)
        for row in read_chat("dev" if split == "dev" else "test"):
            # A line that every ring may draw must hold no contact, or they would truly share it.
            if not find_patterns(row.text, Domains()):
                self._lines[row.group].append(row.text)
        self._people = [self._new("ordinary") for _ in range(members)]

    def plant(self, each_kind: int) -> Traffic:
        chance, people = self._chance, self._people
        for member in people:
            self._talk(member, chance.choice(people), chance.randint(2, 12))
        for member in chance.sample(people, len(people) // 10):
            self._say(member, chance.choice(people), f"have you seen this {chance.choice(POPULAR)}")
        victims = [self._new("victim") for _ in range(each_kind)]
        for victim in victims:
            self._talk(victim, chance.choice(people), 8)
        for _ in range(each_kind):
            self._be_busy(self._new("busy"))
            self._harass(self._new("harasser"), victims)
        for number in range(max(each_kind // 2, 5)):
            self._run_ring(number, victims)
        return self.traffic

    def _new(self, role: str) -> str:
        member = f"m{self._chance.getrandbits(32):08x}"
        self.traffic.roles[member] = role
        return member

    def _say(self, member: str, other: str, text: str) -> None:
        self.traffic.rows.append((text, member, other))

    def _line(self, *kinds: str) -> str:
        return self._chance.choice(self._lines[self._chance.choice(kinds)])

    def _talk(self, member: str, other: str, length: int) -> None:
        self._chat.insert(0, lines := self._chat.pop())
        for is_first, text in lines[:length]:
            self._say(*((member, other) if is_first == lines[0][0] else (other, member)), text)

    def _be_busy(self, member: str) -> None:
        for other in self._chance.sample(self._people, 40):
            self._say(member, other, _GREETING)
            if self._chance.random() < 0.6:
                self._talk(other, member, 10)
            if self._chance.random() < 0.2:
                self._say(member, other, f"you might like {self._chance.choice(POPULAR)}")

    def _harass(self, member: str, victims: list[str]) -> None:
        chance = self._chance
        for other in chance.sample(self._people, chance.randint(0, 6)):
            self._talk(member, other, 10)
        for victim in chance.sample(victims, chance.randint(1, 4)):
            opener, other = chance.sample((member, victim), 2)
            self._talk(opener, other, 3)
            for turn in range(chance.randint(3, 6)):
                self._say(member, victim, self._line("insult", "come_on", "threat", "stalking"))
                if turn == 0 or chance.random() < 0.5:
                    self._say(victim, member, chance.choice((self._line("refusal"), *_RETORTS)))

    def _run_ring(self, number: int, victims: list[str]) -> None:
        chance, ring = (
            self._chance,
            {self._new("scammer") for _ in range(self._chance.randint(3, 6))},
        )
        self.traffic.rings.append(ring)
        forms = (
            (f"text me on +44 7700 900{number:03}", f"my number is 07700 900 {number:03}"),
            (f"add me on telegram @lucky_star{number}x", f"my telegram is lucky_star{number}x"),
            (f"you can use my cashapp $RoseMoon{number}77",),
            (f"my pics are at https://private-album{number}.example/{{}}",),
            (_SCRIPT,),
        )[number if number < 5 else number % 4]
        for member in sorted(ring):
            for other in chance.sample(self._people + victims, chance.randint(6, 20)):
                self._say(member, other, chance.choice((_GREETING, "hi", "hello dear")))
                if answers := chance.random() < 0.4:
                    self._talk(other, member, 3)
                self._say(
                    member, other, shared := chance.choice(forms).format(chance.choice(_NAMES))
                )
                if answers:
                    self._say(member, other, self._line("romance_scam", "money_scam"))
                if chance.random() < 0.15:
                    self._say(
                        other,
                        chance.choice(self._people),
                        f"some scammer just sent me this: {shared}",
                    )
