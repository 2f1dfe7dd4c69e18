"""Writes scans as labs keep them, and prints each with its flags and its right outcome, for ScanImportTests.

A sweep is computed from its position, so a scan is right only if every sweep lies where it was measured.
"""

import io
import itertools
import json
import sys
import zipfile
from pathlib import Path
from typing import Any, Callable, Iterable

import h5py
import numpy as np
import scipy.io

F = np.linspace(26e9, 29e9, 7)
Y, Z = np.array([-7.5, -2.5, 2.5, 7.5]), np.array([-5.0, 0, 5])
LINE = np.array([[0, y, 0] for y in Y])
GRID, SQUARE = (np.array([[[0, y, z] for y in across] for z in Z]) for across in (Y, Z))
SPACED = {"Spacing": 0.005}
Files = dict[str, str | Callable[[Path], Any]]
cases: list[dict[str, Any]] = []


def sweeps(at: Any) -> np.ndarray:
    """The channel at positions in mm."""
    distance = np.linalg.norm(np.asarray(at) / 1e3 - [1, 0.6, 0.3], axis=-1)[..., None]
    return np.exp(-2j * np.pi * F * distance / 299792458) / distance


def case(name: str, files: Files, at: Any = LINE, refusal: str | None = None, warning: str | None = None, measured: Any = None,
         **options: Any) -> None:
    """The first file is the source, or its folder. `measured` is where the sweeps were taken, if the import is to centre them."""
    folder = Path(sys.argv[2], name.replace(" ", "-") + "-" + "".join(chr(97 + int(digit)) for digit in str(len(cases))))
    for file, content in files.items():
        (folder / file).parent.mkdir(parents=True, exist_ok=True)
        (folder / file).write_text(content) if isinstance(content, str) else content(folder / file)
    options |= {key: options[key].split(",") for key in options.keys() & {"Axes", "Parts"}}
    options |= {key: str(folder / options[key]) for key in options.keys() & {"Position", "FrequencyArray"} if options[key] in files}
    channel = sweeps(np.reshape(at if measured is None else measured, (-1, 3))).ravel()
    cases.append({"Name": name.replace(" ", "-"), "Source": str(folder / Path(next(iter(files))).parts[0]),
                  "Options": options, "Refusal": refusal, "Warning": warning,
                  "Positions": (np.reshape(at, (-1, 3)) / 1e3).tolist(), "Real": channel.real.tolist(), "Imag": channel.imag.tolist()})


def rows(*columns: Iterable[Any], mark: str = ",") -> str:
    return "".join(mark.join(map(str, row)) + "\n" for row in zip(*columns))


def s2p(sweep: np.ndarray, order: Iterable[int] = range(7)) -> str:
    k, other = list(order), np.linspace(0.1, 0.2, 9)
    return "# Hz S RI R 50\n" + rows(F[k], other, other, sweep[k].real, sweep[k].imag, *[other] * 4, mark=" ")


def scan(names: str | Iterable[str], at: Any = LINE) -> Files:
    listed = names.split(";") if isinstance(names, str) else names
    return {f"scan/{name}.s2p": s2p(sweep) for name, sweep in zip(listed, sweeps(np.reshape(at, (-1, 3))), strict=True)}


def h5(then: Callable[[h5py.File], Any] = lambda _: None, **arrays: Any) -> Files:
    def write(path: Path) -> None:
        with h5py.File(path, "w") as file:
            file.update({key: value for key, value in ({"freq": F} | arrays).items() if value is not None})
            then(file)
    return {"scan.h5": write}


def npz(**arrays: Any) -> Files:
    return {"scan.npz": lambda path: np.savez_compressed(path, **({"freq": F} | arrays))}


def mat5(**arrays: Any) -> Files:
    return {"scan.mat": lambda path: scipy.io.savemat(path, {"freq": F} | arrays, do_compression=len(cases) % 2 == 0)}


def mat73(**arrays: Any) -> Files:
    """As MATLAB saves with -v7.3: axes reversed, and cells and the fields of struct arrays as references."""
    def put(group: h5py.Group, name: str, value: Any) -> h5py.HLObject:
        if isinstance(value, dict) or np.asarray(value).dtype.names:
            inner = group.create_group(name)
            for field in value if isinstance(value, dict) else value.dtype.names:
                put(inner, field, value[field])
            return inner
        value = np.atleast_2d(value).T
        if value.size == 0:
            group[name] = np.zeros(2, "u8")
            group[name].attrs["MATLAB_empty"] = 1
        elif value.dtype == object:
            refs = group.file.require_group("#refs#")
            cells = [put(refs, f"r{next(numbers)}", cell).ref for cell in value.ravel()]
            group[name] = np.array(cells, h5py.ref_dtype).reshape(value.shape)
        else:
            group[name] = np.rec.fromarrays([value.real, value.imag], names="real,imag") if value.dtype.kind == "c" else value
        return group[name]

    def write(path: Path) -> None:
        with h5py.File(path, "w", userblock_size=512) as file:
            for name, value in ({"freq": F} | arrays).items():
                put(file, name, value)
        with open(path, "r+b") as raw:
            raw.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")
    numbers = itertools.count()
    return {"scan.mat": write}


def cells(values: Any, shape: tuple[int, ...] = (1, -1)) -> np.ndarray:
    held = np.empty(len(values), object)
    for index, value in enumerate(values):
        held[index] = value
    return held.reshape(shape)


def structs(shape: tuple[int, ...] = (1, -1), **fields: Any) -> np.ndarray:
    return np.rec.fromarrays([cells(values, shape) for values in fields.values()], names=list(fields))


def label(file: h5py.File, name: str, *labels: str) -> None:
    for axis, text in zip(file[name].dims, labels):
        axis.label = text


def scales(file: h5py.File, name: str, **units: str) -> None:
    for axis, (scale, unit) in zip(file[name].dims, units.items()):
        file[scale].make_scale(scale)
        file[scale].attrs["units"] = unit
        axis.attach_scale(file[scale])


def names() -> None:
    flat, low, high = GRID.reshape(-1, 3), LINE - [0, 12.5, 0], LINE + [0, 12.5, 0]
    for spelled in ("y_-7.5mm;y_-2.5mm;y_2.5mm;y_7.5mm", "y-7.5mm;y-2.5mm;y+2.5mm;y+7.5mm", "Y=-0.75cm;Y=-0.25cm;Y=0.25cm;Y=0.75cm",
                    "y_m7p5mm;y_m2p5mm;y_p2p5mm;y_p7p5mm", "pos_-7,5mm;pos_-2,5mm;pos_2,5mm;pos_7,5mm", "-0.0075m;-0.0025m;0.0025m;0.0075m",
                    "scan--7.5 mm;scan--2.5 mm;scan-2.5 mm;scan-7.5 mm", "a_neg7.5mm;a_neg2.5mm;a_2.5mm;a_7.5mm",
                    "y_minus_7.5mm;y_minus_2.5mm;y_plus_2.5mm;y_plus_7.5mm", "y_–7.5mm;y_–2.5mm;y_2.5mm;y_7.5mm",
                    "y-7.499999999999998mm;y-2.5mm;y2.5000000000000004mm;y7.5mm", "y-7.5e-03m;y-2.5e-03m;y2.5e-03m;y7.5e-03m",
                    "4_ypos-7.5mm;1_ypos-2.5mm;3_ypos2.5mm;2_ypos7.5mm"):
        case("signs", scan(spelled))
        case("signs spaced", scan(spelled), **SPACED)
    for spelled in ("y_-4;y_-3;y_-2;y_-1", "-4;-3;-2;-1", "scan-1;scan-2;scan-3;scan-4", "t;t (2);t (3);t (4)", "t;t (1);t (2);t (3)",
                    "y-0mm;y-5mm;y-10mm;y-15mm", "el4_y-7.5mm;el3_y-2.5mm;el2_y2.5mm;el1_y7.5mm", "ant_a;ant_b;ant_c;ant_d"):
        case("counted", scan(spelled), **SPACED)
    case("counted", scan("pos_-4;pos_-3;pos_-2;pos_-1"), Pattern="*{element}", **SPACED)
    case("counted", scan("scan-1;scan-2;scan-3;scan-4"), Pattern="scan{element}", **SPACED)
    case("hyphen", scan([f"y{y:g}mm" for y in low[:, 1]], low), refusal="y{y}mm for a sign, or y-{y}mm")
    case("hyphen as sign", scan([f"y{y:g}mm" for y in low[:, 1]], low), low, Pattern="y{y}mm")
    case("hyphen as separator", scan([f"y-{y:g}mm" for y in high[:, 1]], high), high, Pattern="y-{y}mm")
    case("fixed height", scan([f"y{y:g}mm_z-2mm" for y in high[:, 1]], high - [0, 0, 2]), high - [0, 0, 2])
    case("no unit", scan([f"y{y:g}" for y in Y]), refusal="--position-unit")
    case("no unit", scan([f"y{y:g}_z20" for y in Y], LINE + [0, 0, 20]), LINE + [0, 0, 20], PositionUnit=1e-3)
    case("moved along", scan("y0mm_el1;y0mm_el2;y10mm_el1;y10mm_el2"), refusal="--rows 2 or --rows 1", **SPACED)
    case("moved along", scan("y0mm_el1;y0mm_el2;y10mm_el1;y10mm_el2"), warning="not those that were used", Rows=1, **SPACED)
    for spelled in ("y0_0;y2_5;y5_0;y7_5", "y_-7_5mm;y_-2_5mm;y_2_5mm;y_7_5mm", "y-7,5;y-2,5;y2,5;y7,5"):
        case("decimals", scan(spelled), refusal="one number with decimals", PositionUnit=1e-3)
    case("no decimals", scan([f"y{y:g}_01" for y in high[:, 1]], high), high, Pattern="y{y}_*", PositionUnit=1e-3)
    for sign in ("neg_", "- "):
        case("all negative", scan([f"y_{sign}{-y:g}mm" for y in low[:, 1]], low), low)
    case("transmitter", scan([f"tx_x3m_z2m_rx_y_{y:g}mm" for y in Y]))
    for word in ("Zaxis", "z_offset", "z position"):
        case("upright", scan([f"{word}_{z:g}mm" for z in Y], LINE[:, [0, 2, 1]]), LINE[:, [0, 2, 1]])
    case("upright", scan([f"vertical_{z:g}mm" for z in Y]), refusal="Nothing says where")
    lengths = scan([f"({y:g}mm,{z:g}mm)" for _, y, z in flat], GRID)
    case("two lengths", lengths, refusal='--pattern "({z}mm,{y}mm)" or --pattern "({y}mm,{z}mm)"')
    case("two lengths", lengths, GRID, Pattern="({y}mm,{z}mm)")
    case("decimals", scan("y0_000m;y0_005m;y0_010m;y0_015m"), refusal="Nothing says where")
    case("distances", scan("dist_1m;dist_2m;dist_3m;dist_4m"), refusal="Nothing says where")
    case("hole", scan("y-7.5mm;y-2.5mm;y7.5mm", LINE[[0, 1, 3]]), LINE[[0, 1, 3]])
    case("hole", scan("y-7.5mm;y-2.5mm;y7.5mm", LINE[[0, 1, 3]]), refusal="leave out --spacing", **SPACED)
    case("other spacing", scan("y0mm;y10mm;y20mm;y30mm"), warning="not those that were used", **SPACED)
    case("words", scan("left;centre;right;far"), refusal="Nothing but the alphabet", **SPACED)
    case("words", scan("a_left;b_centre;c_right;d_far"), warning="alphabet", Gaps=1, **SPACED)
    for form in ("y{y:g}mm_z{z:g}mm", "z{z:g}mmy{y:g}mm", "Z_{z:g}mm_Y_{y:g}mm_28GHz"):
        case("plane", scan([form.format(y=y, z=z) for _, y, z in flat], GRID), GRID)
        case("plane spaced", scan([form.format(y=y, z=z) for _, y, z in flat], GRID), GRID, **SPACED)
    for form in ("x{c}_y{r}", "col{c}_row{r}", "row-1{r}_col-1{c}", "row{r}_el{c}"):
        case("plane counted", scan([form.format(r=r, c=c) for r in range(3) for c in range(4)], GRID), GRID, **SPACED)
    unnamed = scan([f"a{c}_b{r}" for r in range(3) for c in range(4)], GRID)
    case("plane unnamed", unnamed, refusal='--pattern "a{z}_b{y}" or --pattern "a{y}_b{z}"', **SPACED)
    case("plane unnamed", unnamed, GRID, Pattern="a{y}_b{z}", **SPACED)
    case("plane by rows", unnamed, GRID, Pattern="a{element}_b{element}", Rows=3, **SPACED)
    case("folder for each row", scan([f"{z:g}mm/{y:g}mm" for _, y, z in flat], GRID), GRID, Pattern="{z}mm/{y}mm")
    case("file for each row", {f"scan/z{row[0, 2]:g}mm.h5": h5(H=sweeps(row), y_mm=Y)["scan.h5"] for row in GRID}, GRID)
    case("height in each", {f"scan/row{n}.mat": mat5(H=sweeps(GRID[n]), y_mm=Y, z_mm=Z[n])["scan.mat"] for n in range(3)}, GRID)
    each, whole = {f"el{n}/S21": sweep for n, sweep in enumerate(sweeps(LINE)[:3])}, {"Dataset": "/el*/S21", **SPACED}
    case("link", h5(**each, **{"again/S21": sweeps(LINE[3])}, el3=h5py.SoftLink("/again"), el_last=h5py.SoftLink("/el3")), **whole)
    case("link", h5(lambda f: f.update(best=f["el3"]), **each, **{"el3/S21": sweeps(LINE[3])}), **whole)
    case("broken link", h5(**each, el3=h5py.SoftLink("/gone")), refusal="the link /el3", **whole)
    case("broken link", h5(**each, el3=h5py.ExternalLink("gone.h5", "/")), refusal="gone.h5", **whole)
    case("broken link", h5(**each, **{"el3/S21": h5py.ExternalLink("gone.h5", "/S21")}), refusal="gone.h5", **whole)


def tables() -> None:
    def table(header: str, keys: Iterable[Any], at: Any = LINE) -> Files:
        lines = rows(keys, np.reshape(at, (-1, 3))[:, 1], np.reshape(at, (-1, 3))[:, 2]).splitlines(True)
        return {"scan/positions.csv": f"{header},y_mm,z_mm\n" + "".join(lines[::2] + lines[1::2])}
    files = scan("p1;p2;p3;p4")
    for header, keys in [("element", "1 2 3 4"), ("Antenna No", "0 1 2 3"), ("rx", "rx1 rx2 rx3 rx4"), ("name", "p1 p2 p3 p4"),
                         ("File", r"C:\old\P1.S2P C:\old\P2.S2P C:\old\P3.S2P C:\old\P4.S2P"), ("port", "1.0 2.0 3.0 4.0")]:
        case("key", files | table(header, keys.split()))
    case("key by words", scan("a_west;b_door;c_desk;d_east") | table("file", ["a_west.s2p", "b_door.s2p", "c_desk.s2p", "d_east.s2p"]))
    case("key by last word", scan("ant_a;ant_b;ant_c;ant_d") | table("antenna", "ABCD"))
    case("no key", files | {"scan/positions.csv": "rx_power,y_mm\n" + rows([-31.5, -30, -33, -32], Y)})
    case("names repeated", scan([f"y_{y}mm" for y in Y]) | {"scan/positions.csv": "y_mm\n" + rows(Y[::-1])})
    case("key with gaps", scan("p1;p2;p5;p9") | table("antenna", [1, 2, 5, 9]))
    case("key of others", scan("p1;p2;p5;p9") | table("antenna", [1, 2, 3, 4]), refusal="gap")
    case("key of others", files | table("antenna", [1, 2, 3, 5]), refusal="antenna 5 follows antenna 3")
    case("key of others", files | table("file", ["a", "b", "c", "d"]), refusal="must name each source")
    case("key of others", files | table("file", ["p2.s2p", "p3.s2p", "p4.s2p", "p5.s2p"]), refusal="must name each source")
    case("key in doubt", files | table("visit", [1, 2, 3, 4]), refusal="the rows or of 'visit'")
    case("key for an array", h5(H=sweeps(LINE)) | table("antenna", [1, 2, 3, 4]), Position="scan/positions.csv")
    plane = scan([f"a{r}_b{c}" for r in range(3) for c in range(4)], GRID)
    case("keys of a plane", plane | table("row,col", [f"{r},{c}" for r in range(3) for c in range(4)], GRID), GRID,
         Pattern="a{element}_b{element}")
    snake = [(r, 3 - c if r == 1 else c) for r in range(3) for c in range(4)]
    visited, log = np.array([GRID[at] for at in snake]), ",y_mm,z_mm\n" + "".join(f"{r},{c},{Y[c]},{Z[r]}\n" for r, c in snake)
    for header in ("iz,iy", "row_idx,col_idx"):
        case("keys of a plane", plane | {"scan/positions.csv": header + log}, GRID, Pattern="a{z}_b{y}")
    case("keys of an array", npz(H=sweeps(GRID)) | {"at.csv": "row,col" + log}, GRID, Position="at.csv")
    case("log of a scan", scan([f"p{n}" for n in range(12)], visited) | {"scan/positions.csv": "row,col" + log}, visited)
    samples = sweeps(visited).ravel()
    long = "row,col,f_hz,re,im\n" + rows(*np.repeat(snake, 7, 0).T, np.tile(F, 12), samples.real, samples.imag)
    case("rows and columns", {"a.csv": long}, GRID, **SPACED)
    ports = "f_hz,S21_re,S21_im,S31_re,S31_im,S41_re,S41_im,S51_re,S51_im\n"
    traces = {"a.csv": ports + rows(F, *[part for sweep in sweeps(LINE) for part in (sweep.real, sweep.imag)])}
    case("key for traces", traces | table("trace", ["S21", "S31", "S41", "S51"]), Position="scan/positions.csv", Parameters=["all"])
    falling = np.repeat(Y[::-1], 7), np.tile(F, 4), sweeps(LINE[::-1]).real.ravel(), sweeps(LINE[::-1]).imag.ravel()
    case("falling", {"a.csv": "y,f_hz,re,im\n" + rows(*falling)}, **SPACED)
    case("falling", h5(H=sweeps(LINE), y=Y[::-1]), warning="does not rise", **SPACED)
    case("numbered", h5(H=sweeps(LINE), antenna=[2, 1, 3, 4]), warning="does not rise", **SPACED)
    case("angles", files | {"scan/positions.csv": "y_deg\n0\n1\n2\n3\n"}, refusal="not in a unit of length")
    case("angles", h5(lambda f: f["pos"].attrs.update(units="deg"), H=sweeps(LINE), pos=Y / 1e3), refusal="not in a unit of length")


def grids() -> None:
    cube, square, two = sweeps(GRID), sweeps(SQUARE), "element,element,frequency"
    turned, listed = cube.transpose(1, 0, 2), "y_mm,z_mm\n" + rows(*GRID.reshape(-1, 3).T[1:])
    for save in (h5, npz, mat5, mat73):
        case("rows first", save(H=cube), GRID, Axes=two, **SPACED)
        case("rows first", save(H=square), SQUARE, Axes=two, Rows=3, **SPACED)
        case("rows by length", save(H=turned), GRID, Axes=two, Rows=3, **SPACED)
        case("rows by name", save(H=turned), GRID, Axes="y,z,frequency", **SPACED)
        case("rows in doubt", save(H=cube), refusal="For a planar scan", **SPACED)
        case("vectors", save(H=cube, y_mm=Y, z_mm=Z), GRID)
        case("vectors", save(H=turned, y_axis=Y / 1e3, z_axis=Z / 1e3), GRID, Axes=two)
        case("vectors", save(H=turned, y_mm=Y, z_mm=Z), GRID, **SPACED)
        case("vectors", save(H=cube, rx_y_mm=Y, rx_z_mm=Z), GRID)
        case("heights", save(H=cube, y_mm=Y, height_mm=Z), GRID[1], measured=GRID, warning="/height_mm has a length for each")
        case("heights", save(H=cube, y_mm=Y, height_mm=Z), GRID, Axes="z,y,frequency", Position="y_mm,height_mm")
        case("points and a list", save(H=sweeps(GRID[0]), rx_pos_mm=GRID[0], rx_y_mm=Y), GRID[0])
        case("lists", save(H=sweeps(GRID[0]), ant_y_mm=Y, zz_mm=GRID[0, :, 2:]), GRID[0])
        case("vectors of a square", save(H=square, y_mm=Z, z_mm=Z), refusal="in either order")
        case("vectors of a square", save(H=square.transpose(1, 0, 2), y_mm=Z, z_mm=Z), SQUARE, Axes="y,z,frequency")
        case("mesh", save(H=square, y_mm=SQUARE[..., 1], z_mm=SQUARE[..., 2]), SQUARE)
        case("mesh turned", save(H=turned, y_mm=GRID[..., 1], z_mm=GRID[..., 2]), GRID if save in (h5, npz) else GRID.swapaxes(0, 1))
        case("points", save(H=cube[:2], pos_mm=GRID[:2]), GRID[:2])
        case("list", save(H=cube) | {"at.csv": listed}, GRID, Position="at.csv")
        case("list", save(H=turned, pos_mm=GRID.reshape(-1, 3)), GRID)
        case("list of a square", save(H=square.transpose(1, 0, 2), pos_mm=SQUARE.reshape(-1, 3)), SQUARE, Axes="y,z,frequency")
    for save in (mat5, mat73):
        case("list of a square", save(H=square, pos_mm=SQUARE.reshape(-1, 3)), refusal="along the one axis first")
    case("order of h5py", mat73(H=turned), GRID, Axes="frequency,element,element", warning="h5py's order", **SPACED)
    case("scales", h5(lambda f: scales(f, "H", y="mm", z="cm", freq="Hz"), H=square.transpose(1, 0, 2), y=Z, z=Z / 10), SQUARE)
    case("scales", h5(lambda f: scales(f, "H", u="mm", v="mm", freq="Hz"), H=cube, u=Z, v=Y), GRID, Axes="z,y,frequency")


def matlab() -> None:
    line, flat = sweeps(LINE), sweeps(GRID).reshape(-1, 7)
    for save in (mat5, mat73):
        case("cells", save(H=cells([line[0], line[1][:, None], line[2], line[3]], (-1, 1))), **SPACED)
        case("cells of a plane", save(H=cells(flat, (3, 4)), y_mm=Y, z_mm=Z), GRID)
        case("as many cells as frequencies", save(H=cells(flat[:7]), pos_mm=GRID.reshape(-1, 3)[:7]), GRID.reshape(-1, 3)[:7])
        case("cells of structs", save(scan=cells([{"S21": sweep, "y_mm": y} for sweep, y in zip(line, Y)])))
        case("cells beside", save(H=line, kept=cells(2 * line)), **SPACED)
        case("mixed cells", save(scan=cells([F, line])), Dataset="/scan/2", **SPACED)
        case("empty cell", save(H=cells([*line[:3], np.zeros((0, 0))])), measured=[*LINE[:3], [np.nan] * 3], warning="no finite", **SPACED)
        case("structs", save(meas=structs(S11=2 * line, S21=line, f=[F] * 4, pos_mm=LINE)))
        case("three structs", save(meas=structs(S21=line[:3], pos_mm=LINE[:3])), LINE[:3])
        case("structs of parts", save(a={"meas": structs((3, 4), re=flat.real, im=flat.imag, pos_mm=GRID.reshape(-1, 3))}), GRID)
        case("structs on other grids", save(freq=0, meas=structs(S21=line, f=[F, F, F, F + 1e6])), refusal="--frequency", **SPACED)


def numpy() -> None:
    def npy(values: np.ndarray, version: tuple[int, int] | None = None, cut: int | None = None, times: int = 1) -> Callable[[Path], Any]:
        saved = io.BytesIO()
        np.lib.format.write_array(saved, values, version)
        return lambda path: path.write_bytes(saved.getvalue()[:cut] * times)

    def flipped(path: Path) -> None:
        np.savez(path, H=line, freq=F)
        at = zipfile.ZipFile(path).getinfo("freq.npy").header_offset - 9
        path.write_bytes((whole := path.read_bytes())[:at] + bytes([whole[at] ^ 1]) + whole[at + 1:])
    line, band = sweeps(LINE), {"FrequencyRange": {"Start": F[0], "Stop": F[-1], "Count": 7}}
    for dtype, order, version in itertools.product(["<c16", ">c16", ">c8"], "CF", [(1, 0), (2, 0), (3, 0)]):
        case("npy", {"H.npy": npy(sweeps(GRID).astype(dtype, order), version)}, GRID, Axes="z,y,frequency", **band, **SPACED)
    case("companions", {"H.npy": npy(line.T), "f.npy": npy(F), "at.npy": npy(LINE / 1e3)}, FrequencyArray="f.npy", Position="at.npy")
    case("npy for each", {f"scan/y{y:g}mm.npy": npy(sweep) for y, sweep in zip(Y, line)}, **band)
    case("parts", npz(H=np.stack([line.real, line.imag], -1).astype("f4"), freq=(F / 1e6).astype(">u2")), FrequencyUnit=1e6, **SPACED)
    records = np.zeros(4, np.dtype([("name", "U3"), ("y_mm", "f2"), ("time", "M8[ns]"), ("S21", "c16", (7,))], align=True))
    records["y_mm"], records["S21"] = Y, line
    case("records", npz(scan=records, note="text"))
    case("pickled", {"H.npy": npy(cells(line))}, refusal="pickled")
    case("pickled", npz(H=cells(line)), refusal="pickled")
    case("pickled beside", npz(H=line, settings={"power": 0}), warning="pickled", **SPACED)
    case("cut short", {"H.npy": npy(line, cut=-1)}, refusal="cut short")
    case("saved twice", {"H.npy": npy(line, times=2)}, refusal="several saves")
    case("flipped bit", {"scan.npz": flipped}, refusal="damaged", **SPACED)


def traces() -> None:
    line, one = sweeps(LINE), np.zeros(3)
    h, other = sweeps(one), line[0]

    def polar(sweep: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return 20 * np.log10(abs(sweep)), np.angle(sweep, deg=True)

    def block(n: int, name: str, sweep: np.ndarray, f: np.ndarray = F) -> str:
        return f"BEGIN CH{n}_DATA\nFreq(Hz),{name}(DB),{name}(DEG)\n{rows(f, *polar(sweep))}END\n\n"

    def citi(variables: str, lists: str, **data: tuple[str, Any, Any]) -> str:
        return (f"CITIFILE A.01.01\n#NA VERSION X\nNAME DATA\n{variables}"
                + "".join(f"DATA S[{n[1]},{n[2]}] {d[0]}\n" for n, d in data.items())
                + lists + "".join(f"BEGIN\n{rows(*d[1:])}END\n" for d in data.values()))
    edge = [0, 1, 2, 2, 3, 4, 4, 5, 6]
    case("both ways", {f"scan/{n}.s2p": s2p(line[n], range(7)[::(-1) ** n]) for n in range(4)}, **SPACED)
    case("edges", {"a.s2p": s2p(h, edge[::-1])}, one, warning="edge of two segments")
    case("edges", {"a.csv": "f_hz,re,im\n" + rows(F[edge], h[edge].real, h[edge].imag)}, one, warning="edge of two segments")
    case("edges", h5(H=line[:, edge], freq=F[edge]), warning="edge of two segments", **SPACED)
    case("lost digits", {"a.s2p": s2p(h, [0, 1, 1, 2, 2, 3])}, refusal="twice")
    case("there and back", {"a.s2p": s2p(h, [0, 1, 2, 1, 0])}, refusal="rise or fall")
    case("switched off", {"a.s2p": "# Hz S DB\n" + rows(F, *[[-200] * 7, [0] * 7] * 2, *polar(h), *polar(h), mark=" ")},
         refusal=": S12, S22")
    channels = {"a.csv": "!CSV A.01.01\n" + block(1, "S11", other[:3], F[:3]) + block(2, "S21", h) + block(3, "S12", other)}
    case("channels", channels, one)
    case("channels", {"a.csv": block(1, "S21", other) + block(2, "S21", h)}, refusal="CH1_DATA s21, CH2_DATA s21")
    case("channels", {"a.csv": block(1, "S21", other) + block(2, "S21", h)}, one, Parameters=["CH2"])
    case("channels", {"a.csv": "".join(block(n + 1, f"S{n + 2}1", line[n]) for n in range(4))}, Parameters=["all"], **SPACED)
    case("magnitude only", {"a.csv": block(1, "S11", other) + f"BEGIN CH2_DATA\nFreq(Hz),S21(DB)\n{rows(F, F)}END\n"}, refusal="other part")
    rohde = "# Version 1.00\n#\nfreq[Hz];db:Mem2[Trc1]_S21;ang:Mem2[Trc1]_S21;mag:Trc1_S21;ang:Trc1_S21;\n"
    for name in ("Trc1_S21", "Trc1", "mag:Trc1_S21"):
        case("memory", {"a.csv": rohde + rows(F, *polar(other), abs(h), polar(h)[1], [""] * 7, mark=";")}, one, Parameters=[name])
    for name in ("Path I", "R in", "b2/a1"):
        header = f"Freq(Hz),Path Q (dB),Path Q (deg),{name} (dB),{name} (deg)\n"
        case("as written", {"a.csv": header + rows(F, *polar(other), *polar(h))}, one, Parameters=[name])
    case("as written", {"a.s2p": s2p(h)}, one, Parameters=["S[2,1]"])
    swept, segment = "VAR Freq MAG 7\n", f"SEG_LIST_BEGIN\nSEG {F[0]} {F[-1]} 7\nSEG_LIST_END\n"
    first = citi(swept, segment, S11=("RI", other.real, other.imag), S21=("MAGANGLE", abs(h), polar(h)[1]))
    case("citi", {"a.cti": first}, one)
    case("citi", {"a.d1": first + citi(swept, segment, S12=("RI", other.real, other.imag))}, one, Parameters=["S[2,1]"])
    case("citi", {"a.cti": first + first}, refusal="several complex arrays")
    case("citi", {"a.cti": first[:first.rindex("END")]}, refusal="saved to the end")
    case("citi", {"a.cti": first.replace("MAG 7", "MAG 8")}, refusal="declared with 8 values")
    lists = "".join(f"VAR_LIST_BEGIN\n{rows(values)}VAR_LIST_END\n" for values in (Y, F))
    case("citi of a scan", {"a.cti": citi("VAR y_mm MAG 4\n" + swept, lists, S21=("DBANGLE", *polar(line.ravel())))})
    backwards = np.stack([line.imag, line.real], -1)
    case("parts", h5(lambda f: label(f, "H", "element", "frequency", "imag, real"), H=backwards), **SPACED)
    case("parts", h5(lambda f: label(f, "H", "deg,dB", "", ""), H=polar(line)[::-1]), **SPACED)
    case("parts", h5(lambda f: scales(f, "H", part=""), H=backwards.transpose(2, 0, 1), part=["im", "re"]), **SPACED)


def impulses() -> None:
    line = sweeps(LINE)
    tau, centred, plain = np.arange(7) / 3.5e9, np.fft.ifft(np.fft.ifftshift(line, -1)), np.fft.ifft(line)
    middle = {"Carrier": F[3], **SPACED}
    case("delays", h5(h=centred, tau=tau, freq=None), **middle)
    case("delays", h5(h=centred, tau=tau, freq=None), refusal="--carrier", **SPACED)
    case("delays", mat5(h=np.fft.fftshift(centred, -1), t_ns=(tau - tau[3]) * 1e9, fc=F[3], freq=0), **SPACED)
    case("delays", h5(lambda f: scales(f, "H", time="ns"), H=centred.T, time=tau * 1e9, freq=None), **middle)
    case("no unit", h5(h=centred, delay=tau * 1e9, freq=None), refusal="--delay-step", **middle)
    case("step", h5(h=centred, freq=None), Axes="element,delay", DelayStep=tau[1], **middle)
    case("uneven", h5(h=centred, tau=tau**2 * 1e9, freq=None), refusal="rise evenly", **middle)
    case("name", h5(cir=plain), refusal="ifft(ifftshift(H))", **SPACED)
    case("name", h5(cir=plain), Carrier=F[0], **SPACED)
    case("name", h5(cir=line), Axes="element,frequency", warning="named as an impulse response", **SPACED)
    case("padded", npz(cir=np.fft.ifft(line, 16), tau=np.arange(16) / 8e9), Carrier=F[0], **SPACED)
    time = np.arange(128) / 64e9
    signal, band = 2 / 128 * (line @ np.exp(2j * np.pi * F[:, None] * time)).real, {"Start": F[0], "Stop": F[-1], "Count": 7}
    traces: Files = {f"scan/{n}.csv": "Time (ns),Ampl\n" + rows(time * 1e9, h) for n, h in enumerate(signal)}
    for real in (npz(impulse_response=signal, time=time, freq=0), traces):
        case("real", real, refusal="--carrier 0Hz", **SPACED)
        case("real", real, Carrier=0, FrequencyRange=band, **SPACED)
    case("delays beside", h5(H=line, tau=tau), **SPACED)
    case("table", {f"scan/{n}.csv": "Time (ns),re,im\n" + rows(tau * 1e9, h.real, h.imag) for n, h in enumerate(centred)}, **middle)


globals()[sys.argv[1]]()
print(json.dumps(cases).replace("NaN", "null"))
