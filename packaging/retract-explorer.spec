# A folder that runs without Python: pyinstaller packaging/retract-explorer.spec
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

packaging = Path(SPECPATH)
root = packaging.parent
sys.path.insert(0, str(root))

analysis = Analysis(
    [str(root / "explorer" / "__main__.py")],
    pathex=[str(root)],
    datas=[
        (str(root / "resources"), "explorer/resources"),
        (str(root / "docs"), "explorer/resources/manual"),
        (str(root / "LICENSE"), "."),
        *(file for package in ("ziamath", "ziafont", "latex2mathml") for file in collect_data_files(package)),
        *copy_metadata("latex2mathml"),
    ],
    hiddenimports=[*collect_submodules("explorer"), "ziamath.fonts", "ziafont.fonts"],
    excludes=["tkinter", "matplotlib", "IPython", "pandas", "pytest", "hypothesis", "sage", "igraph", "networkit"],
)
modules = PYZ(analysis.pure)


def program(name, console):
    icon = str(packaging / "retract-explorer.ico") if sys.platform == "win32" else None
    return EXE(modules, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon)


programs = [program("retract-explorer", console=True)]
if sys.platform != "linux":
    programs.append(program("retract-explorer-window", console=False))
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="retract-explorer")
if sys.platform == "darwin":
    document_type = {"CFBundleTypeName": "Graph", "CFBundleTypeExtensions": ["retract"], "CFBundleTypeRole": "Editor"}
    BUNDLE(
        folder,
        name="Retract Explorer.app",
        bundle_identifier="org.retract-explorer.app",
        info_plist={
            "CFBundleExecutable": "retract-explorer-window",
            "CFBundleDocumentTypes": [document_type],
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
        },
    )
