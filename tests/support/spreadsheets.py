import re
import shutil
import subprocess
import zipfile
from io import BytesIO

import pytest
from python_calamine import CalamineWorkbook

NEEDS_LIBREOFFICE = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed.")


def delivered(path, count):
    rows = CalamineWorkbook.from_path(path).get_sheet_by_name("Calculation").to_python()
    header = next(index for index, row in enumerate(rows) if "Delivered (MW)" in row)
    return [row[rows[header].index("Delivered (MW)")] for row in rows[header + 1 : header + 1 + count]]


def recalculated(workbooks, folder, count):
    """The delivered volumes that LibreOffice finds in each, after the formulas' stored values are taken out."""
    names = [f"{number}.xlsx" for number in range(len(workbooks))]
    for name, content in zip(names, workbooks, strict=True):
        with zipfile.ZipFile(BytesIO(content)) as source, zipfile.ZipFile(folder / name, "w") as blank:
            for part in source.namelist():
                blank.writestr(part, re.sub(rb"</f><v>[^<]*</v>", b"</f>", source.read(part)))
        assert delivered(folder / name, count) == [""] * count
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "out", *names], cwd=folder, check=True
    )
    return [delivered(folder / "out" / name, count) for name in names]
