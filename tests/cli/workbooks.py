#!/usr/bin/python3
"""Workbooks, as a library writes them and as odd or hostile writers might.

Usage: tests/cli/workbooks.py TOOL
"""
import datetime
import subprocess
import sys
import tempfile
import unittest
import unittest.mock
import zipfile
from pathlib import Path

import openpyxl
from openpyxl.utils.datetime import CALENDAR_MAC_1904

TOOL = sys.argv.pop(1)
RELATIONSHIPS = """<Relationships><Relationship Id="a" Type="x/worksheet" Target="/xl/s.xml"/>
<Relationship Id="b" Type="x/sharedStrings" Target="t.xml"/></Relationships>"""
CONTENTS = '<x:workbook xmlns:x="x" xmlns:r="r"><x:sheets><x:sheet name="S" r:id="a"/></x:sheets></x:workbook>'
HEADER = "<row>" + "".join(f'<c t="str"><v>{name}</v></c>' for name in ("round", "a", "b")) + "</row>"


class Workbooks(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.path = Path(folder.name, "book.xlsx")

    def run_tool(self, *flags: str) -> subprocess.CompletedProcess[str]:
        command = [TOOL, "estimate", str(self.path), "--epsilon", "0", *flags]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    def check_means(self, lines: list[str], *flags: str) -> str:
        done = self.run_tool(*flags)
        self.assertEqual(done.stdout.splitlines(), lines, done.stderr)
        return done.stderr

    def check_refused(self, cause: str, *flags: str) -> None:
        done = self.run_tool(*flags)
        self.assertEqual(done.returncode, 2, done.stderr)
        self.assertIn(cause, done.stderr)

    def write_parts(self, sheet: str, strings: str = "<sst/>", calculation: str = "") -> None:
        with zipfile.ZipFile(self.path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("xl/_rels/workbook.xml.rels", RELATIONSHIPS)
            archive.writestr("xl/workbook.xml", CONTENTS.replace("</x:sheets>", "</x:sheets>" + calculation))
            archive.writestr("xl/t.xml", strings)
            archive.writestr("xl/s.xml", sheet)

    def test_dates_gaps_errors_and_a_total(self) -> None:
        for from_1904 in (False, True):
            book = openpyxl.Workbook()
            if from_1904:
                book.epoch = CALENDAR_MAC_1904
            sheet = book.active
            sheet.append(["Cellar"])
            sheet.append([])
            sheet.append([None, "When", 'North "1"', "South\nwall", "Door"])
            sheet.append([None, datetime.datetime(2024, 2, 29, 23, 10), 1.125, "#DIV/0!", 1.375])
            sheet.append([None, datetime.datetime(2024, 3, 1), 2, "4"])
            sheet.append([None, "Total", "=SUM(C4:C5)", 4, 1.375])
            book.save(self.path)
            summary = self.check_means(["round,value", "2024-02-29 23:10:00,1.25", "2024-03-01 00:00:00,3"])
            self.assertIn('"#DIV/0!" on line 4', summary)

    def test_sheets(self) -> None:
        book = openpyxl.Workbook()
        book.active.append(["Read me first", 2024])
        for name, value in (("May", 1), ("June", 5)):
            sheet = book.create_sheet(name)
            sheet.append(["day", "a", "b"])
            sheet.append([datetime.date(2024, 5, 1), value, value + 2])
            sheet.append([datetime.date(2024, 5, 2), value, value])
        book.save(self.path)
        self.assertIn('"June"', self.check_means(["round,value", "2024-05-01,2", "2024-05-02,1"]))
        for wish in ("june", "3"):
            self.check_means(["round,value", "2024-05-01,6", "2024-05-02,5"], "--sheet", wish)
        self.check_refused('"May", "June"', "--sheet", "July")

    def test_rich_and_inline_text_and_cells_without_references(self) -> None:
        self.write_parts(
            """<w><row><c t="s"><v>0</v></c><c t="inlineStr"><is><t>source</t></is></c><c t="str"><v>x</v></c></row>
            <row><c><v>1</v></c><c t="s"><v>1</v></c><c><f>A2*2.2</f><v>2.2000000000000002</v></c></row></w>""",
            "<sst><si><r><t>ro</t></r><r><t>und</t></r><rPh><t>no</t></rPh></si><si><t>a &amp; b</t></si></sst>",
        )
        self.check_means(["round,x", "1,2.2"])

    def test_formulas_that_were_never_calculated(self) -> None:
        book = openpyxl.Workbook()
        for row in (["day", "a", "b", "Total"], [1, 2, 4, "=B2+C2"], [2, 3, 5, "=B3+C3"]):
            book.active.append(row)
        book.save(self.path)
        self.check_means(["round,value", "1,3", "2,4"])
        book.active["C3"] = "=B3+2"
        book.save(self.path)
        self.check_refused('line 3: the formula in "b" has never been calculated; open')

        sheet = f"<w>{HEADER}<row><c><v>1</v></c><c><v>4</v></c><c><f>B2*2</f><v>0</v></c></row></w>"
        for calculation in ("", '<calcPr fullCalcOnLoad="1"/>'):
            self.write_parts(sheet, calculation=calculation)
            self.check_refused("never been calculated")
        self.write_parts(sheet, calculation='<calcPr calcId="191029"/>')
        self.check_means(["round,value", "1,2"])

    def test_percentages_and_elapsed_hours(self) -> None:
        book = openpyxl.Workbook()
        for row in (["time", "a", "b"], [0.75, 0.07, 0.29], [1.0625, 0.5, 1.5]):
            book.active.append(row)
        for row in book.active["A2:C3"]:
            for cell, code in zip(row, ("[h]:mm", "0%", "#,##0.0%")):
                cell.number_format = code
        book.save(self.path)
        self.assertIn("45% is 45", self.check_means(["round,value", "18:00:00,18", "25:30:00,100"]))
        self.check_means(["round,value", "18:00:00,18", "25:00:00,100"], "--every", "1h")

    def test_hidden_rows_and_merged_cells(self) -> None:
        book = openpyxl.Workbook()
        sheet = book.active
        for row in (["round", "source", "x"], [None, None, "kg"], [1, "a", 1], [None, "b", 3], [None, "c", 50],
                    [2, "a", 5], [None, "b", 7]):
            sheet.append(row)
        for cells in ("A1:A2", "B1:B2", "A3:A5", "A6:A7"):
            sheet.merge_cells(cells)
        sheet.row_dimensions[5].hidden = True
        book.save(self.path)
        summary = self.check_means(["round,x", "1,2", "2,6"])
        self.assertIn("left out 1 hidden row, on line 5", summary)
        self.assertIn("Rows: 5 read, 4 used; left out: 1 hidden", summary)
        self.check_means(["round,x", "1,18", "2,6"], "--hidden-rows")

    def test_escapes_other_paths_and_zip64(self) -> None:
        names = ("round", "source", "air_x0020_temp_x005F_x0041__xD83D__xDE00_")
        header = "".join(f'<c t="inlineStr"><is><t>{name}</t></is></c>' for name in names)
        with zipfile.ZipFile(self.path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("_rels/.rels", '<R><R Id="a" Type="x/officeDocument" Target="doc/main.xml"/></R>')
            archive.writestr("doc/main.xml", CONTENTS)
            archive.writestr("doc/_rels/main.xml.rels", '<R><R Id="a" Type="x/worksheet" Target="../s/a%20b.xml"/></R>')
            archive.writestr("s/a b.xml", f"<w><row>{header}</row><row>{'<c><v>7</v></c>' * 3}</row></w>")
            # Every size and offset then stands in a Zip64 field.
            with unittest.mock.patch("zipfile.ZIP64_LIMIT", -1):
                archive.close()
        self.check_means(["round,air temp_x0041_\N{GRINNING FACE}", "7,7"])

    def test_a_zipped_table(self) -> None:
        with zipfile.ZipFile(self.path, "w") as archive:
            archive.writestr("export/table.csv", "round,a,b\n1,1,3\n")
        self.check_means(["round,value", "1,2"])

    def test_limits_and_damage(self) -> None:
        self.write_parts("<w>" + " " * 20_000_000 + "</w>")
        self.check_refused("limit of 200 times")
        row = "<row>" + '<c t="s"><v>0</v></c>' * 100 + "</row>"
        self.write_parts(f"<w>{row * 100}</w>", f"<sst><si><t>{'a' * 30000}</t></si></sst>")
        self.check_refused("limit of 200 times")
        self.write_parts("<w>" * 1000)
        self.check_refused("nested past the limit")
        self.write_parts('<!DOCTYPE w [<!ENTITY a "aaaa">]><w>&a;</w>')
        self.check_refused("document type")
        self.write_parts('<w><row><c t="s"><v>7</v></c></row></w>')
        self.check_refused("damaged")
        self.path.write_bytes(self.path.read_bytes()[:-30])
        self.check_refused("cut short")


if __name__ == "__main__":
    unittest.main()
