"""Prints the folder, relative to a prefix, in which this interpreter looks for packages: site_folder.py PREFIX

Debian's has lib/python3/dist-packages under /usr, and lib/python3.X/dist-packages under /usr/local. For a prefix that
the interpreter does not search, it is the usual lib/python3.X/site-packages.
"""
import site
import sys
from pathlib import Path

prefix = Path(sys.argv[1]).resolve()
searched = [Path(folder).resolve() for folder in [*site.getsitepackages(), site.getusersitepackages()]]
usual = prefix / "lib" / f"python{sys.version_info.major}.{sys.version_info.minor}" / "site-packages"
print(next((folder for folder in searched if folder.parent.parent.parent == prefix), usual).relative_to(prefix))
