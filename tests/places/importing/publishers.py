"""Small files in each publisher's layout. Every figure is invented."""

import csv
from pathlib import Path

import openpyxl

SEXES = ("male", "female")
NAMES = {"47001": "Alder County", "47003": "Birch County", "47005": "Cedar County"}
COUNTIES = ("47001", "47003")
FIVE_YEARS = ["Under 5 years", *(f"{age} to {age + 4} years" for age in range(5, 85, 5)), "85 years and over"]
RACES = {"WA": 0, "BA": 1, "IA": 2, "AA": 3, "NA": 4, "TOM": 5}


def persons(county, stamp, sex, group, race=0):
    """A cell's count, which differs with each of its keys. ``stamp`` stands for the year."""
    whites = 900 + 100 * int(county[-1]) + 7 * stamp + 3 * SEXES.index(sex) - 30 * group
    return whites if race == 0 else 40 + race + stamp


def everyone(county, stamp, sex, group):
    return sum(persons(county, stamp, sex, group, race) for race in RACES.values())


def write(name, rows):
    with Path(name).open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return name


def change(name, old, new):
    text = Path(name).read_text(encoding="utf-8")
    assert old in text
    Path(name).write_text(text.replace(old, new, 1), encoding="utf-8")
    return name


def table(path):
    with Path(path).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _area(county):
    return ["050", county[:2], county[2:], "Tennessee", NAMES.get(county, "Other County")]


_AREA = ["SUMLEV", "STATE", "COUNTY", "STNAME", "CTYNAME"]


def alldata(name, last_code, counties=COUNTIES, intercensal=False):
    columns = [(race, sex) for race in RACES.values() for sex in SEXES]
    races = [f"{race}_{sex.upper()}" for race in RACES for sex in SEXES]
    rows = [[*_AREA, "YEAR", "AGEGRP", "TOT_POP", "TOT_MALE", "TOT_FEMALE", *races, "H_MALE", "H_FEMALE"]]
    for county in counties:
        for code in range(1, last_code + 1):
            ages = {g + 1: [persons(county, code, sex, g, race) for race, sex in columns] for g in range(18)}
            total = [sum(column) for column in zip(*ages.values(), strict=True)]
            if intercensal:
                ages = {0: [9] * 12} | ages | {1: [n - 9 for n in ages[1]], 99: total}
            else:
                ages = {0: total} | ages
            for age, cells in ages.items():
                rows.append([*_area(county), code, age, sum(cells), sum(cells[::2]), sum(cells[1::2]), *cells, 5, 5])
    return write(name, rows)


def agesex(name, codes):
    groups = [*(f"AGE{age}{age + 4}" for age in range(0, 85, 5)), "AGE85PLUS"]
    header = [f"{group}_{suffix}" for group in groups for suffix in ("TOT", "MALE", "FEM")]
    rows = [[*_AREA, "YEAR", "POPESTIMATE", "POPEST_MALE", "POPEST_FEM", "AGE513_TOT", "AGE513_MALE", *header]]
    for county in COUNTIES:
        for code in codes:
            men, women = ([everyone(county, code, sex, g) for g in range(18)] for sex in SEXES)
            cells = [n for m, w in zip(men, women, strict=True) for n in (m + w, m, w)]
            rows.append([*_area(county), code, sum(men) + sum(women), sum(men), sum(women), 77, 33, *cells])
    return write(name, rows)


def agesex_5yr(name):
    dates = ["ESTIMATESBASE2000", *(f"POPESTIMATE{y}" for y in range(2000, 2010)), "CENSUS2010POP", "POPESTIMATE2010"]
    rows = [[*_AREA, "SEX", "AGEGRP", *dates]]
    for county in COUNTIES:
        for code, sexes in enumerate((SEXES, SEXES[:1], SEXES[1:])):
            for age, groups in enumerate([range(18), *([g] for g in range(18))]):
                cells = [sum(everyone(county, n, sex, g) for sex in sexes for g in groups) for n in range(1, 14)]
                rows.append([*_area(county), code, age, *cells])
    return write(name, rows)


def early(name, year, counties=COUNTIES):
    """co-asr in the 1970s, and pe-02 in the 1980s."""
    rows = []
    groups = [(race, sex) for race in range(3) for sex in SEXES]
    if year >= 1980:
        header = ["Year of Estimate", "FIPS State and County Codes", "Race/Sex Indicator", *FIVE_YEARS]
        rows = [["Estimates by Age, Sex, and Race", *[""] * 20], header, [""] * 21]
    for county in counties:
        for code, (race, sex) in enumerate(groups, 1):
            label = f"{('White', 'Black', 'Other races')[race]} {sex}" if year >= 1980 else code
            rows.append([year, county, label, *(persons(county, year - 1970, sex, g, race) for g in range(18))])
    return write(name, rows)


def sex_by_age(county, stamp=0):
    """The paths and figures of B01001 and P12, whose groups are narrower than five years at 15-24."""
    cells = {("Total:",): sum(everyone(county, stamp, sex, g) for sex in SEXES for g in range(18))}
    narrower = {3: ("15 to 17 years", "18 and 19 years"), 4: ("20 years", "21 years", "22 to 24 years")}
    for sex in SEXES:
        path = ("Total:", f"{sex.title()}:")
        cells[path] = sum(everyone(county, stamp, sex, g) for g in range(18))
        for group, label in enumerate(FIVE_YEARS):
            first, *others = narrower.get(group, [label])
            cells[*path, first] = everyone(county, stamp, sex, group) - 50 * len(others)
            cells |= {(*path, other): 50 for other in others}
    return cells


def two_headers(name, number, cells_of=sex_by_age, counties=COUNTIES):
    paths = list(cells_of(counties[0]))
    rows = [
        ["GEO_ID", "NAME", *(f"{number}_{n:03}{kind}" for n in range(1, len(paths) + 1) for kind in "EM"), ""],
        [
            "Geography",
            "Geographic Area Name",
            *("!!".join([kind, *path]) for path in paths for kind in ("Estimate", "Margin of Error")),
            "",
        ],
    ]
    for county in counties:
        cells = [cell for figure in cells_of(county).values() for cell in (figure, "*****")]
        rows.append([f"0500000US{county}", f"{NAMES[county]}, Tennessee", *cells, ""])
    return write(name, rows)


def grouped(name, cells_of=sex_by_age, kinds=("!!Estimate", "!!Margin of Error")):
    rows = [["Label (Grouping)", *(f"{NAMES[county]}, Tennessee{kind}" for county in COUNTIES for kind in kinds)]]
    for path in cells_of(COUNTIES[0]):
        cells = [cell for county in COUNTIES for cell in [f"{cells_of(county)[path]:,}", "±12"][: len(kinds)]]
        rows.append(["\u00a0" * 4 * (len(path) - 1) + path[-1], *cells])
    return write(name, rows)


WORKING = ["16 to 19", "20 and 21", "22 to 24", "25 to 29", "30 to 34", "35 to 44", "45 to 54", "55 to 59"]
WORKING = [
    *(f"{ages} years" for ages in (*WORKING, "60 and 61", "62 to 64", "65 to 69", "70 to 74")),
    "75 years and over",
]


def employment_status(county):
    """B23001. Each of its 13 ages has 200 men and 160 women in the civilian labour force, of whom 10 are unemployed."""
    cells = {("Total:",): 99_999}
    for sex, civilians in zip(("Male:", "Female:"), (200, 160), strict=True):
        cells["Total:", sex] = 9_999
        for age in WORKING:
            path = ("Total:", sex, f"{age}:")
            cells[path] = 999
            within = (*path, "In labor force:")
            cells[within] = civilians
            if age < "65":
                cells |= {within: civilians + 3, (*within, "In Armed Forces"): 3, (*within, "Civilian:"): civilians}
                within = (*within, "Civilian:")
            cells |= {(*within, "Employed"): civilians - 10, (*within, "Unemployed"): 10}
            cells[*path, "Not in labor force"] = 5
    return cells


def employed(county, year):
    return 11_000 + 1_500 * int(county[-1]) + 30 * (year - 1970)


def laus(year, counties=COUNTIES, suffix="txt"):
    name = f"laucnty{year % 100:02}.{suffix}"
    title = f"Labor Force Data by County, {year} Annual Averages"
    rows = [
        [
            f"CN{c}00000000",
            c[:2],
            c[2:],
            f"{NAMES[c]}, TN",
            str(year),
            employed(c, year) + 800,
            employed(c, year),
            800,
            5.5,
        ]
        for c in counties
    ]
    if suffix == "txt":
        lines = ["{}   {}     {}   {:40} {} {:12,} {:12,} {:10,} {:8}".format(*row) for row in rows]
        header = (
            "   LAUS Code     Code   Code   County Name/State Abbreviation   Year   Force   Employed   Level   Rate"
        )
        Path(name).write_text("\n".join([f"      {title}", "", header, "", *lines, "", "SOURCE:  BLS, LAUS", ""]))
        return name
    book = openpyxl.Workbook()
    header = ["Code", "Code", "Code", "County Name/State Abbreviation", "Year", None, "Force", "Employed", "Unemployed"]
    for row in ([title], [], header, [], *([*row[:5], None, *row[5:]] for row in rows), [], ["SOURCE:  BLS, LAUS"]):
        book.active.append(row)
    book.active.merge_cells("A1:J1")
    book.save(name)
    return name


def jobs(county, year):
    return 2 * employed(county, year) - 14_000


def bea(name, total="Total employment (number of jobs) ", with_farms=True):
    years = range(1969, 1992)
    header = ["GeoFIPS", "GeoName", "Region", "TableName", "LineCode", "IndustryClassification", "Description", "Unit"]
    lines = [",".join([*header, *map(str, years)])]
    for county in ("47000", *COUNTIES):
        parts = {"Population (persons) 3/": lambda year: 50_000}
        if total:
            parts[total] = lambda year, county=county: jobs(county, year)
        if total and with_farms:
            parts[" Farm employment"] = lambda year: year - 1500
            parts[" Nonfarm employment"] = lambda year, county=county: jobs(county, year) - (year - 1500)
        for what, figure in parts.items():
            cells = ",".join(str(figure(year)) for year in years)
            lines.append(f' "{county}","Some, TN*",5,CAEMP25,10,"...","{what}","Number of jobs",{cells}')
    Path(name).write_text("\n".join([*lines, '"Note: See the included footnote file."', ""]))
    return name
