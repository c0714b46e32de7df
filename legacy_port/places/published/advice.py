"""What to download, for messages about a file that will not do or a figure that is missing."""

PEOPLE = (
    "the Census Bureau's county estimates by age and sex (cc-est2024-alldata-SS.csv for the 2020s, where SS is the "
    "state's FIPS code; cc-est2020int-alldata for 2010-2020; co-est00int-alldata for 2000-2010; stch-icen for the "
    "1990s; pe-02 for the 1980s; co-asr for the 1970s), or table B01001, S0101 or P12 from data.census.gov"
)
EMPLOYMENT = (
    "the Bureau of Labor Statistics' LAUS county annual averages (one file for each year from 1990: "
    "laucnty10.xlsx is 2010), or for earlier years BEA's table CAEMP25, CAINC4 or CAINC30 with its employment lines"
)
LIFE_TABLE = "a life table for each sex, from the National Center for Health Statistics or the Human Mortality Database"
LABOUR_BY_AGE = "table B23001 from data.census.gov"


def for_people_in(year: int) -> str:
    """The file that has counties' population by age and sex in a year."""
    if year >= 2020:
        return f"the Census Bureau's cc-est{max(year, 2024)}-alldata-SS.csv, where SS is the state's FIPS code"
    if year >= 2010:
        return "the Census Bureau's cc-est2020int-alldata-SS.csv or cc-est2019-alldata-SS.csv (SS is the state's code)"
    if year >= 2000:
        return "the Census Bureau's co-est00int-alldata-SS.csv, where SS is the state's FIPS code"
    if year >= 1990:
        return f"the Census Bureau's stch-icen{year}.txt"
    if year >= 1980:
        return f"the Census Bureau's pe-02 file for {year}"
    if year >= 1970:
        return "the Census Bureau's co-asr file for the 1970s"
    return f"the figures of {year} from the census or from SEER, as a plain table of fips, year, sex, age, population"


def for_employment_in(year: int) -> str:
    """The file that has counties' employment in a year."""
    if year >= 1990:
        return f"the Bureau of Labor Statistics' laucnty{year % 100:02}.xlsx"
    if year >= 1969:
        return "BEA's table CAEMP25, CAINC4 or CAINC30 with its employment lines"
    return f"the figures of {year} from the census, as a plain table of fips, year, labour_force, employed"
