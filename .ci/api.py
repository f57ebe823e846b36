"""Compares the public API, as rustdoc shows it, with the listing in api/.

Run `cargo doc --workspace --no-deps --lib` first. `--update` adds new items to the listing; nothing removes one.
"""

import html
import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# Shared by the other crates and published for their sake, with no promise to programs.
INTERNAL = {"poynting-cli", "poynting-numerics"}

HEADER = re.compile(
    r'<section id="(?P<id>[^"]*)" class="(?P<kind>[^"]*)">(?:(?!</section>).)*?'
    r'<h[34] class="code-header">(?P<code>.*?)</h[34]>',
    re.DOTALL,
)


def plain(markup: str) -> str:
    """A declaration on one line, without what may change freely: layout, values, the names of arguments."""
    markup = re.sub(r"<summary.*?</summary>|<a href=\"#\" class=\"tooltip\".*?</a>", "", markup, flags=re.DOTALL)
    text = " ".join(
        html.unescape(re.sub(r"<[^>]*>", "", markup.replace("<div", " <div").replace("</div>", " "))).split()
    )
    text = re.sub(r"^(pub const \w+: \w+) = .*", r"\1", text)
    text = re.sub(r",? \)", ")", text.replace("( ", "(")).rstrip(",")
    return re.sub(r"(?<=[(\s])(?:mut )?[a-z_][a-z_0-9]*: ", "", text) if "fn " in text else text


def page_items(page: Path, crate: str, path: str) -> Iterator[str]:
    text = page.read_text().split('id="blanket-implementations"')[0]
    if not re.search(rf'class="sub-heading">(?:(?!</span>).)*?/src/{crate}/', text, re.DOTALL):
        # Its own crate lists the rest.
        yield f"{path}: re-exported"
        return
    found = re.search(r'<pre class="rust item-decl">(.*?)</pre>', text, re.DOTALL)
    declaration = plain(found[1]) if found else ""
    is_trait = page.name.startswith("trait.")
    # Members may be added only where no program can name them all.
    is_open = is_trait or "non_exhaustive" in declaration or "private fields" in declaration
    yield f"{path}: {declaration.split(' {')[0] if is_open else declaration}"
    if is_trait:
        required = re.findall(r'<section id="tymethod\.(\w+)"', text)
        yield f"{path}: requires {', '.join(required) or 'nothing'}"
        text = re.split(r'id="(?:foreign-impls|implementors)"', text)[0]
    for field in re.findall(r'<span id="structfield\.[^>]*>.*?<code>(.*?)</code>', text, re.DOTALL):
        yield f"{path}: field {plain(field)}"
    for field in re.findall(r'<span id="variant\.(\w+)\.field\.[^>]*>.*?<code>(.*?)</code>', text, re.DOTALL):
        yield f"{path}: variant {field[0]} field {plain(field[1])}"
    for header in HEADER.finditer(text):
        code = plain(header["code"])
        is_compilers_own = re.search(r"\b(Freeze|UnsafeUnpin|StructuralPartialEq|TrivialClone|\w*UnwindSafe)\b", code)
        if "trait-impl" not in header["kind"] and not is_compilers_own and not re.search(r"!\w+ for ", code):
            yield f"{path}: {'variant ' if header['kind'] == 'variant' else ''}{code}"


def crate_items(folder: Path, features: list[str]) -> set[str]:
    items = {f"feature {feature}" for feature in features}
    for link in re.findall(r'<li><a href="([^"#]*\.html)">', (folder / "all.html").read_text()):
        items.update(
            page_items(folder / link, folder.name, re.sub(r"\w+\.(\w+)\.html", r"\1", link).replace("/", "::"))
        )
    for index in folder.rglob("index.html"):
        module = "::".join(index.relative_to(folder).parent.parts) or "crate"
        items.update(f"{module}: {plain(use)}" for use in re.findall(r"<code>(pub use .*?)</code>", index.read_text()))
    return items


def main() -> int:
    command = ["cargo", "metadata", "--no-deps", "--format-version", "1"]
    metadata = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE, cwd=ROOT).stdout)
    complaints = []
    for package in metadata["packages"]:
        is_library = any("lib" in target["kind"] for target in package["targets"])
        if package["publish"] == [] or package["name"] in INTERNAL or not is_library:
            continue
        folder = Path(metadata["target_directory"]) / "doc" / package["name"].replace("-", "_")
        listing = ROOT / "api" / f"{package['name']}.txt"
        now = crate_items(folder, package["features"])
        listed = set(listing.read_text().splitlines()) if listing.exists() else set()
        complaints += [f"{package['name']} lost, which breaks programs: {item}" for item in sorted(listed - now)]
        if "--update" in sys.argv:
            listing.write_text("".join(f"{item}\n" for item in sorted(listed | now)))
        else:
            complaints += [
                f"{package['name']} gained, to be listed with --update: {item}" for item in sorted(now - listed)
            ]
    print("\n".join(complaints) or "The public API is as listed.")
    return 1 if complaints else 0


if __name__ == "__main__":
    sys.exit(main())
