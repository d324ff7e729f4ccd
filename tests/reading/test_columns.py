"""Tables with a row for each time, as people and other agencies write them."""

import datetime

import pytest

from tests.reading.support import causes, found, only, read_one, values, xlsx

YEARS = {"1970": 512.3, "1971": 1234.5, "1972": 498.0}
DAYS = {"1990-01-12": 0.0, "1990-01-13": 12.5, "1990-01-14": 3.0}
MONTHS = {"1990-11": 80.5, "1990-12": 102.0, "1991-01": 64.2}

ANNUAL = {
    "no heading": "1970,512.3\n1971,1234.5\n1972,498",
    "semicolons": "Année;Pluie (mm)\n1970;512,3\n1971;1 234,5\n1972;498",
    "dots in thousands": "Año;Precipitación\n1970;512,3\n1971;1.234,5\n1972;498",
    "quoted thousands": 'Year,Rain\n1970,512.3\n1971,"1,234.5"\n1972,498',
    "quoted decimal commas": 'an,P\n1970,"512,3"\n1971,"1234,5"\n1972,498',
    "spaces": "an P\n1970 512,3\n1971 1234,5\n1972 498",
    "aligned": "Pluies de Ghrib\n\nAnnée    Pluie annuelle\n1970       512,3\n1971     1 234,5\n"
    "1972       498",
    "markdown": "| Year | P |\n|---|---|\n| 1970 | 512.3 |\n| 1971 | 1234.5 |\n| 1972 | 498 |",
    "declared separator": "sep=;\nan;P\n1970;512,3\n1971;1234,5\n1972;498",
    "rank": "N°;Année;P;Fréquence\n1;1972;498;0,17\n2;1970;512,3;0,5\n3;1971;1234,5;0,83",
    "sorted copy": "An;P;P classée;Rang\n1970;512,3;498;1\n1971;1234,5;512,3;2\n1972;498;1234,5;3",
    "row names": '"year","x"\n"1",1970,512.3\n"2",1971,1234.5\n"3",1972,498',
    "pandas index": ",year,value\n0,1970,512.3\n1,1971,1234.5\n2,1972,498",
    "value first": "P;Année\n512,3;1970\n1234,5;1971\n498;1972",
    "unit row": "Année;Hauteur\n;(mm)\n1970;512,3\n1971;1234,5\n1972;498",
    "titles and notes": "Tableau 3 : pluies 1970-1972;\nAltitude;1850\n;\nAnnée;P\n1970;512,3\n;\n"
    "1971;1234,5\n1972;498\nMoyenne;748,3\nÉcart-type;421\nSource : ANRH, 2004;",
    "margins": ";;;\n;Année;P;\n;1970;512,3;\n;1971;1234,5;\n;1972;498;",
    "other variables": "year,tmax,rain,etp\n1970,21.2,512.3,900\n1971,20.9,1234.5,910\n"
    "1972,22,498,905",
    "cumulated": "An;Précipitations cumulées\n1970;512,3\n1971;1234,5\n1972;498",
    "years grouped like numbers": "Année;P\n1 970;512,3\n1 971;1 234,5\n1 972;498",
    "results below": "An;P\n1970;512,3\n1971;1234,5\n1972;498\n\nT;Quantile\n10;700\n100;900",
    "rain days": "An;Nb jours de pluie;Pluie\n1970;61;512,3\n1971;98;1234,5\n1972;55;498",
    "side by side": "Année;P;Année;P\n1970;512,3;1972;498\n1971;1234,5;;",
    "side by side, unheaded": "1970\t512.3\t1972\t498\n1971\t1234.5\t1973\tNA",
    "along a row": "Année;1970;1971;1972\nP (mm);512,3;1234,5;498",
    "first of January": "date,rr\n01/01/1970,512.3\n01/01/1971,1234.5\n01/01/1972,498",
    "end of year": "time,pr\n1970-12-31,512.3\n1971-12-31,1234.5\n1972-12-31,498",
    "years as decimals": "year,p\n1970.0,512.3\n1971.0,1234.5\n1972.0,498.0",
    "two digits": "an;p\n70;512,3\n71;1234,5\n72;498",
    "unit in cells": "an;p\n1970;512,3 mm\n1971;1234,5 mm\n1972;498 mm",
    "lines quoted whole": '"year,p"\n"1970,512.3"\n"1971,1234.5"\n"1972,498"',
    "dash for a lost year": "an;p\n1969;-\n1970;512,3\n1971;1234,5\n1972;498",
    "heading again": "an;p\n1970;512,3\n1971;1234,5\n\nan;p\n1972;498",
    "commented heading": "# year,rain\n1970,512.3\n1971,1234.5\n1972,498",
    "remarks": "an;p;observations\n1970;512,3;\n1971;1234,5;crue de mars\n1972;498;",
    "Arabic": "السنة;الأمطار\n١٩٧٠;512,3\n1971;1234,5\n1972;498",
}
DAILY = {
    "day first": "Date;Pluie\n12/01/1990;0\n13/01/1990;12,5\n14/01/1990;3",
    "month first": "Date,Rain\n1/12/1990,0\n1/13/1990,12.5\n1/14/1990,3",
    "dots": "Datum;RS\n12.01.1990;0\n13.01.1990;12,5\n14.01.1990;3",
    "short year": "date,p\n12-Jan-90,0\n13-Jan-90,12.5\n14-Jan-90,3",
    "in French": "date;p\nvendredi 12 janvier 1990;0\nsamedi 13 janv. 1990;12,5\n14 JANVIER 1990;3",
    "in Spanish": "fecha;lluvia\n12 de enero de 1990;Ip\n13 de enero de 1990;12,5\n14 ene 1990;3",
    "in English": 'date,p\n"Jan 12, 1990",T\n"January 13th, 1990",12.5\n"Jan 14, 1990",3',
    "packed": "date,p\n19900112,0\n19900113,12.5\n19900114,3",
    "packed day first": "date,p\n12011990,0\n13011990,12.5\n14011990,3",
    "serials": "date,p\n32885,0\n32886,12.5\n32887,3",
    "hour of reading": "date,p\n1990-01-12 08:00,0\n1990-01-13T08:00:00Z,12.5\n1990-01-14 7:30,3",
    "hour, with spaces": "1990-01-12 08:00 0\n1990-01-13 08:00 12.5\n1990-01-14 08:00 3",
    "newest first": "date,p\n1990-01-14,3\n1990-01-13,12.5\n1990-01-12,tr",
    "parts": "Jour;Mois;Année;RR\n12;1;1990;0\n13;1;1990;12,5\n14;1;1990;3",
    "parts, merged": "Année;Mois;Jour;RR\n1990;Janvier;12;0\n;;13;12,5\n;;14;3",
    "parts, unheaded": "1990 1 12 0\n1990 1 13 12.5\n1990 1 14 3",
    "parts, unheaded, day first": "12 1 1990 0\n13 1 1990 12.5\n14 1 1990 3",
    "two heading rows": "Date;;;Pluie\nJour;Mois;Année;mm\n12;1;1990;0\n13;1;1990;12,5\n"
    "14;1;1990;3",
    "year in the title": "Année 1990\nMois;Jour;P\n1;12;0\n1;13;12,5\n1;14;3",
    "weekday": "Jour;Date;P\nven;12/01/1990;0\nsam;13/01/1990;12,5\ndim;14/01/1990;3",
    "running total": "Date;Pluie;Cumul pluie\n12/01/1990;0;0\n13/01/1990;12,5;12,5\n"
    "14/01/1990;3;15,5",
    "tenths": "date;RR (1/10 mm)\n1990-01-12;0\n1990-01-13;125\n1990-01-14;30",
    "one variable a row": "date,variable,value\n1990-01-12,tmax,14\n1990-01-12,prcp,0\n"
    "1990-01-13,tmax,11\n1990-01-13,prcp,12.5\n1990-01-14,prcp,3",
    "NASA POWER": "-BEGIN HEADER-\nDates (month/day/year): 01/12/1990 through 01/14/1990\n"
    "Location: Latitude  36.7   Longitude 3.1\nT2M  Temperature at 2 Meters (C)\n"
    "PRECTOTCORR  Precipitation Corrected (mm/day)\n-END HEADER-\n"
    "YEAR,DOY,T2M,PRECTOTCORR\n1990,12,11.2,0\n1990,13,9.8,12.5\n1990,14,10.1,3",
    "Open-Meteo": "latitude,longitude,elevation,utc_offset_seconds,timezone\n36.7,3.1,25,0,GMT\n\n"
    "time,precipitation_sum (mm),rain_sum (mm),precipitation_hours (h)\n"
    "1990-01-12,0,0,0\n1990-01-13,12.5,11,6\n1990-01-14,3,3,2",
    "Canada": "Date/Time,Year,Month,Day,Max Temp (°C),Total Rain (mm),Total Snow (cm),"
    "Total Precip (mm)\n1990-01-12,1990,01,12,-3,0,0,0\n1990-01-13,1990,01,13,1,2.5,10,12.5\n"
    "1990-01-14,1990,01,14,2,3,0,3",
    "DWD": "STATIONS_ID;MESS_DATUM;  RS; RSF;SH_TAG;eor\n 44;19900112; 0.0; 0; 0;eor\n"
    " 44;19900113;12.5; 6; 0;eor\n 44;19900114; 3.0; 6; 0;eor",
    "AEMET": "fecha;indicativo;nombre;provincia;altitud;tmed;prec\n"
    "1990-01-12;3195;RETIRO;MADRID;667;5,1;Ip\n1990-01-13;3195;RETIRO;MADRID;667;6;12,5\n"
    "1990-01-14;3195;RETIRO;MADRID;667;7;3,0",
}
MONTHLY = {
    "iso": "month,rain\n1990-11,80.5\n1990-12,102\n1991-01,64.2",
    "month first": "mois;p\n11/1990;80,5\n12/1990;102\n01/1991;64,2",
    "names": "Mois;P\nnov.-90;80,5\ndéc.-90;102\njanv.-91;64,2",
    "packed": "AAAAMM;RR\n199011;80,5\n199012;102\n199101;64,2",
    "parts": "Año;Mes;Lluvia\n1990;Noviembre;80,5\n;Diciembre;102\n;Total;182,5\n1991;Enero;64,2",
    "parts, unheaded": "1990 11 80.5\n1990 12 102\n1991 1 64.2",
    "hydrological year": "Année;Mois;P\n1990/91;11;80,5\n1990/91;12;102\n1990/91;1;64,2",
    "one label a year": "Année;Mois;P\n1990;Nov;80,5\n1990;Déc;102\n1990;Jan;64,2",
    "last day": "date,p\n30/11/1990,80.5\n31/12/1990,102\n31/01/1991,64.2",
    "mid-month": "time,pr\n1990-11-16,80.5\n1990-12-16 12:00,102\n1991-01-16 12:00,64.2",
    "along a row": "Station,1990-11,1990-12,1991-01\nGhrib,80.5,102,64.2",
}
CASES = [
    pytest.param(text, step, expected, id=f"{step}: {name}")
    for step, expected, texts in (
        ("annual", YEARS, ANNUAL),
        ("daily", DAYS, DAILY),
        ("monthly", MONTHS, MONTHLY),
    )
    for name, text in texts.items()
]


@pytest.mark.parametrize(("text", "step", "expected"), CASES)
def test_an_ordinary_table_is_read_without_a_word(text, step, expected):
    reading = read_one(text)
    assert causes(reading) == []
    assert (only(reading).step, values(only(reading))) == (step, expected)


@pytest.mark.parametrize(
    "labels", ["1999/00 2000/01 2001/02", "1999-2000 2000-2001 2001-2002", "99/00 00/01 01/02"]
)
def test_hydrological_years(labels):
    rows = [f"{label};{400 + rank}" for rank, label in enumerate(labels.split())]
    record = only(read_one("\n".join(["Année;P", *rows])))
    assert record.split_years
    assert values(record) == {"1999": 400, "2000": 401, "2001": 402}


def test_a_spreadsheet_that_turned_years_into_dates():
    rows = [["Année", "P"], ["1998/99", 1.5], ["1999/00", 2.5], [datetime.date(2000, 1, 1), 3.5]]
    record = only(read_one(xlsx({"Feuil1": rows}), "gauge.xlsx"))
    assert values(record) == {"1998": 1.5, "1999": 2.5, "2000": 3.5}


@pytest.mark.parametrize(
    "text",
    [
        "512.3\n1234.5\n498",
        "P (mm)\n512,3\n1234,5\n498",
        "Pluies annuelles de Ghrib\n\n512,3\n1 234,5\n498\n",
        "n;P\n1;512,3\n2;1234,5\n3;498\nMoyenne;748,3",
        "512.3;1234.5;498",
        "year,p\n1,512.3\n2,1234.5\n3,498",
    ],
)
def test_a_bare_list_keeps_its_order(text):
    reading = read_one(text)
    assert causes(reading) == []
    assert (only(reading).step, values(only(reading))) == ("annual", [512.3, 1234.5, 498])


TWO = {("Ghrib", "annual"): {"1970": 500, "1971": 510}, ("Djelfa", "annual"): {"1970": 300}}


@pytest.mark.parametrize(
    "text",
    [
        "Année;Ghrib;Djelfa\n1970;500;300\n1971;510;",
        "Année;Ghrib;Djelfa;Moyenne\n1970;500;300;400\n1971;510;;510",
        "Année;Pluie Ghrib (mm);Pluie Djelfa (mm)\n1970;500;300\n1971;510;NA",
        "Année;Stations;\n;Ghrib;Djelfa\n1970;500;300\n1971;510;",
        ";Ghrib;Djelfa\nAnnée;P;P\n1970;500;300\n1971;510;",
        "Ghrib;;Djelfa;\nAnnée;P;Année;P\n1970;500;1970;300\n1971;510;;",
        "Station;Année;P\nGhrib;1970;500\nDjelfa;1970;300\nGhrib;1971;510",
        "Ghrib;1970;500\nGhrib;1971;510\nDjelfa;1970;300",
        "Station;Année;P\nGhrib;1970;500\n;1971;510\nDjelfa;1970;300",
        "Station;1970;1971;1972\nGhrib;500;510;\nDjelfa;300;;",
        "Station : Ghrib\nAnnée;P\n1970;500\n1971;510\n\nStation : Djelfa\nAnnée;P\n1970;300",
        "Ghrib\nAnnée;P\n1970;500\n1971;510\n\nDjelfa\nAnnée;P\n1970;300",
        "Année   Ghrib   Djelfa\n1970      500      300\n1971      510",
    ],
)
def test_several_stations_in_a_table(text):
    reading = read_one(text)
    assert (causes(reading), found(reading)) == ([], TWO)


def test_an_empty_cell_of_aligned_text_stays_in_its_column():
    text = "Année   Ghrib   Djelfa\n1970    500.5    300.1\n"
    text += "1971             310.2\n1972    520.0    320.3"
    assert found(read_one(text, "a.txt"))["Ghrib", "annual"] == {"1970": 500.5, "1972": 520}


def test_rows_above_the_columns_give_codes_and_positions():
    text = "Nom;Ghrib;Djelfa\nCode;011405;170208\nLat;36,15;34,67\nLon;2,58;3,25\n"
    text += "1970;500;300\n1971;510;310"
    assert [(s.id, s.name, s.latitude, s.longitude) for s in read_one(text).stations] == [
        ("011405", "Ghrib", 36.15, 2.58),
        ("170208", "Djelfa", 34.67, 3.25),
    ]


def test_totals_and_maxima_under_merged_station_names():
    text = "Année;Ghrib;;Djelfa;\n;Total;Pjmax;Total;Pjmax\n1970;500;41;300;28\n1971;510;52;310;33"
    assert found(read_one(text)) == {
        ("Djelfa", "annual"): {"1970": 300, "1971": 310},
        ("Djelfa", "annual_maxima"): {"1970": 28, "1971": 33},
        ("Ghrib", "annual"): {"1970": 500, "1971": 510},
        ("Ghrib", "annual_maxima"): {"1970": 41, "1971": 52},
    }


@pytest.mark.parametrize(
    ("name", "top", "step", "assumed"),
    [
        ("a.csv", "an;P", "annual", True),
        ("a.csv", "an;Total annuel", "annual", False),
        ("a.csv", "an;Pjmax (mm)", "annual_maxima", False),
        ("a.csv", "year;max", "annual_maxima", False),
        ("a.csv", "Pluies journalières maximales annuelles\nan;P", "annual_maxima", False),
        ("a.csv", "# series: annual_maxima\nyear;rain_mm", "annual_maxima", False),
        ("a.csv", "# series: annual\nyear;rain_mm", "annual", False),
        ("a-maxima.csv", "an;P", "annual_maxima", False),
    ],
)
def test_totals_or_maxima(name, top, step, assumed):
    record = only(read_one(f"{top}\n1970;51,2\n1971;62\n1972;48", name))
    assert (record.step, record.assumed) == (step, assumed)


@pytest.mark.parametrize(
    "text",
    [
        "Année;Date;Pjmax\n1970/71;14/11/1970;51\n1971/72;02/03/1972;62\n1972/73;25/10/1972;48",
        "Date;Pjmax\n14/11/1970;51\n02/03/1972;62\n25/10/1972;48",
    ],
)
def test_dated_annual_maxima(text):
    record = only(read_one(text))
    assert (record.step, record.split_years) == ("annual_maxima", True)
    assert values(record) == {"1970": 51, "1971": 62, "1972": 48}


def test_the_native_keys():
    keys = 'id: 007\nname: Aïn "B", le haut\nlatitude: 36.5\nlongitude: -1.25\nelevation: 1850\n'
    keys += (
        "unit: tenths\nseries: peaks\nrecord_years: 26.8\nthreshold: 500\nsource: ANRH: 2004, p. 3"
    )
    text = "".join(f"# {line}\n" for line in keys.splitlines()) + "rain\n812\n655\n590\n"
    (station,) = read_one(text).stations
    assert (station.id, station.name, station.source) == (
        "007",
        'Aïn "B", le haut',
        "ANRH: 2004, p. 3",
    )
    assert (station.latitude, station.longitude, station.elevation) == (36.5, -1.25, 1850)
    record = station.record("peaks")
    assert (values(record), record.record_years, record.threshold) == ([81.2, 65.5, 59], 26.8, 50)


def test_hours_are_summed_to_whole_days_only():
    hours = [f"1990-01-{day} {hour:02d}:00,0.5" for day in (13, 14, 15) for hour in range(24)]
    reading = read_one("\n".join(["time,rain", *hours[:30], *hours[31:]]))
    assert values(only(reading)) == {"1990-01-13": 12, "1990-01-15": 12}
    assert causes(reading, "note") == [("series.summed", 2)]
