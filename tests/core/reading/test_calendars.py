import numpy as np
import pytest

from solarsmooth.core.reading.weather.calendars import decode_times


@pytest.mark.parametrize(
    ("count", "units", "calendar", "time"),
    [
        (17_067_072, "hours since 1-1-1 00:00:0.0", "", "1948-01-01"),  # the start of NCEP's reanalysis
        (711_126, "days since 0001-01-01", "proleptic_gregorian", "1948-01-01"),
        (1_718_434_800, "seconds since 1970-01-01", "gregorian", "2024-06-15T07"),
        (6, "Hour since 2024-06-15T00:00:00Z", "standard", "2024-06-15T06"),
        (30, "minutes since 1992-10-8 15:15:42.5 -6:00", "", "1992-10-08T21:45:42"),
        (0, "hours since 2024-06-15 00:00+05:30", "", "2024-06-14T18:30"),
        (174 * 365 + 165.5, "days since 1850-01-01", "noleap", "2024-06-15T12"),
        (-1, "days since 2024-03-01", "365_day", "2024-02-28"),
        (366 + 59, "days since 2023-01-01", "all_leap", "2024-02-29"),
        (59, "days since 2023-01-01", "366_day", "NaT"),
        (75 * 360 + 164, "days since 1949-01-01", "360_day", "2024-06-15"),
        (59, "days since 2024-01-01", "360_day", "NaT"),
        (1, "days since 2024-02-30", "360_day", "2024-03-01"),
        (2, "days since 1900-02-28", "julian", "1900-03-01"),
        (np.nan, "days since 2000-01-01", "", "NaT"),
        (9.97e36, "days since 2000-01-01", "", "NaT"),
    ],
)
def test_known_dates(count, units, calendar, time):
    assert str(decode_times(np.array([count], float), units, calendar)[0]) == str(np.datetime64(time, "s"))


@pytest.mark.parametrize(
    ("units", "calendar", "reason"),
    [
        ("days since 0001-01-01", "noleap", "not between"),
        ("years since 2000-01-01", "", "no fixed length"),
        ("days since 2000-01-01", "lunar", "unknown"),
        ("days since the start", "", "not a count"),
    ],
)
def test_what_cannot_be_dated_says_why(units, calendar, reason):
    with pytest.raises(ValueError, match=reason):
        decode_times(np.array([1.0]), units, calendar)
