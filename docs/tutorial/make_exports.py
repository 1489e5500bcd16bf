"""Write the tutorial's two exports: `python docs/tutorial/make_exports.py`.

The literature is invented. Its authors, journals and papers do not exist.
"""

import random
from dataclasses import dataclass, field
from pathlib import Path

SEED = 2  # chosen to give a clear example
PAPERS_PER_TOPIC = 36
BOOKS_PER_TOPIC = 4  # cited, but not among the records
REFERENCES = 11
FIRST_YEAR, LAST_YEAR = 2000, 2023
SHARED_YEARS = (2011, 2012)  # both exports hold these

# Each topic's journal, the subjects of its titles, and how readily it cites each topic.
TOPICS = {
    "dance": (
        "INVENTED BEE STUDIES",
        ["waggle dance", "nectar foraging", "scout bees"],
        {"dance": 86, "mites": 7, "flowers": 7},
    ),
    "mites": (
        "INVENTED BEE STUDIES",
        ["varroa mites", "colony loss", "wing virus"],
        {"mites": 86, "dance": 7, "flowers": 7},
    ),
    "flowers": (
        "INVENTED BEE STUDIES",
        ["crop pollination", "wildflower strips", "fruit set"],
        {"flowers": 86, "dance": 7, "mites": 7},
    ),
    "swarms": (
        "INVENTED ROBOTICS",
        ["robot swarms", "task allocation", "collective decisions"],
        {"swarms": 78, "dance": 13, "drones": 9},
    ),
    "drones": (
        "INVENTED ROBOTICS",
        ["delivery drones", "route planning", "battery life"],
        {"drones": 88, "swarms": 12},
    ),
}
OPENINGS = ["A model of", "Measuring", "A survey of", "Predicting", "Notes on", "Rethinking"]
SETTINGS = ["in cities", "on farms", "in winter", "at scale", "on islands", "in wind", "over time"]


@dataclass(eq=False)
class Work:
    number: int
    topic: str
    year: int
    title: str = ""  # a book has none
    cited: list["Work"] = field(default_factory=list)
    citations: int = 0

    @property
    def journal(self) -> str:
        return TOPICS[self.topic][0]

    def reference(self) -> str:
        start = f"Author{self.number} A, {self.year}"
        if not self.title:
            return f"{start}, INVENTED HANDBOOK"
        return f"{start}, {self.journal}, V{self.year - 1990}, P{self.number}"

    def record(self) -> str:
        references = "\n   ".join(sorted(work.reference() for work in self.cited))
        return (
            f"PT J\nAU Author{self.number}, A\nTI {self.title}\nSO {self.journal}\n"
            f"CR {references}\nPY {self.year}\nVL {self.year - 1990}\nBP {self.number}\n"
            f"UT WOS:INVENTED{self.number:07}\nER\n\n"
        )


def invent_papers(chance: random.Random) -> list[Work]:
    """Papers cite earlier works, mostly of their own topic, and favour the much cited."""
    works: list[Work] = []
    for topic in TOPICS:
        for _ in range(BOOKS_PER_TOPIC):
            works.append(Work(len(works) + 1, topic, chance.randrange(1980, FIRST_YEAR)))
    titles = {
        topic: chance.sample(_titles(subjects), PAPERS_PER_TOPIC)
        for topic, (_, subjects, _) in TOPICS.items()
    }
    for turn in range(PAPERS_PER_TOPIC):
        year = FIRST_YEAR + turn * (LAST_YEAR - FIRST_YEAR + 1) // PAPERS_PER_TOPIC
        for topic in TOPICS:
            paper = Work(len(works) + 1, topic, year, titles[topic][turn])
            _cite(paper, works, chance)
            works.append(paper)
    return [work for work in works if work.title]


def _titles(subjects: list[str]) -> list[str]:
    main, *others = subjects
    phrases = [main, *(f"{main} and {other}" for other in others), *others]
    return [f"{a} {b} {c}" for a in OPENINGS for b in phrases for c in SETTINGS]


def _cite(paper: Work, earlier: list[Work], chance: random.Random) -> None:
    habits = TOPICS[paper.topic][2]
    own = sum(work.topic == paper.topic for work in earlier)
    for topic in chance.choices(list(habits), list(habits.values()), k=min(REFERENCES, own)):
        if pool := [work for work in earlier if work.topic == topic and work not in paper.cited]:
            [work] = chance.choices(pool, [8 + work.citations for work in pool])
            work.citations += 1
            paper.cited.append(work)


def exports() -> dict[str, str]:
    """The text of each file."""
    papers = invent_papers(random.Random(SEED))
    parts = {
        "savedrecs1.txt": [paper for paper in papers if paper.year <= max(SHARED_YEARS)],
        "savedrecs2.txt": [paper for paper in papers if paper.year >= min(SHARED_YEARS)],
    }
    head = "FN Invented records in the format of Web of Science\nVR 1.0\n"
    return {name: f"{head}{''.join(map(Work.record, part))}EF\n" for name, part in parts.items()}


if __name__ == "__main__":
    for name, text in exports().items():
        Path(__file__).with_name(name).write_text(text, newline="\n")
