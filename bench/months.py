"""Months and their hours, in Kyiv."""

from dataclasses import dataclass
from datetime import date, timedelta


@dataclass(frozen=True)
class Month:
    year: int
    number: int

    def __str__(self) -> str:
        return f"{self.year}-{self.number:02}"

    def __add__(self, months: int) -> "Month":
        year, index = divmod(self.year * 12 + self.number - 1 + months, 12)
        return Month(year, index + 1)

    def __sub__(self, months: int) -> "Month":
        return self + -months

    def day(self, number: int) -> date:
        return date(self.year, self.number, number)

    def hours(self) -> list[tuple[date, int]]:
        """Each hour's day, and its number in that day from 1."""
        days = (self.day(1) + timedelta(offset) for offset in range(((self + 1).day(1) - self.day(1)).days))
        return [(day, hour) for day in days for hour in range(1, hours_of(day) + 1)]


def hours_of(day: date) -> int:
    """Clocks change on the last Sundays of March and October."""
    is_last_sunday = day.weekday() == 6 and day.day >= 25
    return {3: 23, 10: 25}.get(day.month, 24) if is_last_sunday else 24
