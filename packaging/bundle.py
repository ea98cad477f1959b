"""Builds the desktop bundle for the system that it runs on: python packaging/bundle.py [--fonts FOLDER]"""

import argparse
import platform
import shutil
import subprocess
import sys
import tarfile
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent
# Noto Sans has the IPA letters and their marks.
FONTS = "NotoSansEthiopic-Regular", "NotoSansEthiopic-Bold", "NotoSans-Regular", "NotoSans-Bold"
FONT_PACKAGE = "fonts-noto-core"
PYINSTALLER = "pyinstaller>=6.16,<7"


def system_fonts() -> list[Path]:
    fonts = [Path("/usr/share/fonts/truetype/noto", f"{name}.ttf") for name in FONTS]
    files = [*fonts, Path("/usr/share/doc", FONT_PACKAGE, "copyright")]
    for file in files:
        if not file.is_file():
            sys.exit(f"{file} is missing. Install {FONT_PACKAGE}, or name a folder of fonts with --fonts.")
    return files


def folder_fonts(folder: Path) -> list[Path]:
    files = [file for file in folder.glob("*") if file.is_file()]
    if {file.suffix in (".ttf", ".otf") for file in files} != {True, False}:
        sys.exit(f"{folder} must hold the fonts (.ttf or .otf) and their licence.")
    return files


def run(*command: object) -> None:
    if code := subprocess.call([str(part) for part in command]):
        sys.exit(code)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--fonts", type=Path, help="a folder with an Ethiopic font, an IPA font and their licences"
    )
    parser.add_argument(
        "--work", type=Path, default=HERE.parent / "build" / "bundle", help="for temporary files"
    )
    parser.add_argument(
        "--out", type=Path, default=HERE.parent / "dist", help="for the bundle and its archive"
    )
    options = parser.parse_args()
    fonts = folder_fonts(options.fonts) if options.fonts else system_fonts()
    work, out = options.work.resolve(), options.out.resolve()

    # An environment of its own, so that no test tool or peer finds its way into the bundle.
    python = work / "environment" / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    if not python.exists():
        venv.create(work / "environment", with_pip=True)
    install = "-m", "pip", "install", "--quiet", "--no-compile", "--disable-pip-version-check"
    run(python, *install, "--constraint", HERE / "requirements.lock", HERE.parent, PYINSTALLER)

    shutil.rmtree(work / "fonts", ignore_errors=True)
    (work / "fonts").mkdir()
    for file in fonts:
        shutil.copy(file, work / "fonts")
    folders = "--workpath", work / "pyinstaller", "--distpath", out
    run(
        python,
        "-I",
        "-m",
        "PyInstaller",
        "--noconfirm",
        "--log-level=WARN",
        *folders,
        HERE / "bundle.spec",
        "--",
        work,
    )

    name = f"alignment-workbench-{platform.system().lower()}-{platform.machine().lower()}"
    if sys.platform == "darwin":
        # Unlike Python's zip files, ditto keeps the links inside an application.
        run("ditto", "-c", "-k", "--keepParent", out / "Alignment Workbench.app", out / f"{name}.zip")
    else:
        bundle = out / "alignment-workbench"
        shutil.copytree(HERE / platform.system().lower(), bundle, dirs_exist_ok=True)
        shutil.copy(HERE.parent / "LICENSE", bundle)
        if sys.platform == "win32":
            shutil.make_archive(str(out / name), "zip", out, bundle.name)
        else:
            with tarfile.open(out / f"{name}.tar.gz", "w:gz", compresslevel=3) as archive:
                archive.add(bundle, bundle.name)
    print(f"The bundle and its archive are in {out}")


if __name__ == "__main__":
    main()
