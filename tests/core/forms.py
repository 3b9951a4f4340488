"""Lists and tables of numbers, written as programs and people write them."""

import io
import json

import numpy as np
import openpyxl
import pandas as pd


def lines(cells, before="", after=""):
    return "\n".join(f"{before}{cell}{after}" for cell in cells)


def numbered(cells, pattern, start=1):
    return "\n".join(pattern.format(k, cell) for k, cell in enumerate(cells, start))


def in_rows(cells, width):
    return [(k, "  ".join(cells[k : k + width])) for k in range(0, len(cells), width)]


def workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def npy(array):
    np.save(file := io.BytesIO(), array)
    return file.getvalue()


# Each takes the cells as text, so that one of them can be spoilt.
OF_CELLS = {
    "column": lines,
    "headed column": lambda c: "Run of 3 March\nestimate\n" + lines(c),
    "row": ", ".join,
    "labelled row": lambda c: "estimates\t" + "\t".join(c),
    "Python": lambda c: f"x = [{', '.join(c)}]",
    "tuple": lambda c: f">>> x\n({', '.join(c)})\n>>>",
    "NumPy": lambda c: f"Out[7]: array([{', '.join(c)}], dtype=float32)",
    "NumPy scalars": lambda c: "[" + ", ".join(f"np.float64({cell})" for cell in c) + "]",
    "NumPy column": lambda c: "[" + lines(c, " [", "]").lstrip() + "]",
    "PyTorch": lambda c: f"tensor([{', '.join(c)}], device='cuda:0', grad_fn=<MulBackward0>)",
    "pandas Series": lambda c: numbered(c, "{}    {}", 0) + "\nName: est, dtype: float64",
    "pandas frame": lambda c: "        0\n" + numbered(c, "{}  {}", 0),
    "CSV": lambda c: "run,method,estimate\n" + numbered(c, "{},Sobol net,{}"),
    "Markdown": lambda c: "| run | est |\n|--:|--:|\n" + numbered(c, "| {} | {} |"),
    "LaTeX": lambda c: (
        "\\begin{tabular}{rr}\n\\hline\n" + numbered(c, "{} & {} \\\\") + "\n\\end{tabular}"
    ),
    "R": lambda c: "> x\n" + "\n".join(f" [{k + 1}] {row}" for k, row in in_rows(c, 3)),
    "R typed": lambda c: f"> x <- c({', '.join(c)})",
    "R matrix": lambda c: "       [,1]\n" + numbered(c, "[{},] {}"),
    "tibble": lambda c: f"# A tibble: {len(c)} × 1\n   est\n  <dbl>\n" + numbered(c, " {} {}"),
    "Julia": lambda c: f"julia> x\n{len(c)}-element Vector{{Float64}}:\n" + lines(c, " "),
    "Julia frame": lambda c: (
        f"{len(c)}×1 DataFrame\n Row │ est\n     │ Float64\n─────┼─────\n" + numbered(c, " {} │ {}")
    ),
    "Polars": lambda c: (
        f"shape: ({len(c)}, 1)\n┌───┐\n│ est │\n│ --- │\n│ f64 │\n╞═══╡\n"
        + lines(c, "│ ", " │")
        + "\n└───┘"
    ),
    "MATLAB": lambda c: ">> x\n\nx =\n\n" + lines(c, "    "),
    "MATLAB typed": lambda c: f"x = [{'; '.join(c)}];",
    "MATLAB wide": lambda c: (
        "ans =\n\n"
        + "".join(
            f"  Columns {k + 1} through {min(k + 3, len(c))}\n\n   {row}\n\n"
            for k, row in in_rows(c, 3)
        )
    ),
    "Mathematica": lambda c: "Out[2]= {" + ", ".join(c).replace("e-", "*^-") + "}",
    "JSON": lambda c: '{"m": 64, "estimates": [' + ", ".join(c) + "]}",
    "JSON records": lambda c: lines(c, '{"m": 64, "est": ', "}"),
}


def european(text):
    return text.translate(str.maketrans(",.", ".,"))


# Each takes numbers with two decimals, of a size that suits it.
OF_AMOUNTS = {
    "percent": lambda x: f"{100 * x:.0f}%",
    "percent, European": lambda x: european(f"{100 * x:.1f} %"),
    "dollars": lambda x: f"{'-' * (x < 0)}${abs(x):,.2f}",
    "euros": lambda x: european(f"{x:,.2f} €"),
    "euros with spaces": lambda x: european(f"{x:,.2f} €").replace(".", " "),
    "thousands": lambda x: f"{x:,.2f}",
    "thousands, French": lambda x: european(f"{x:,.2f}").replace(".", "\u202f"),
    "thousands, Swiss": lambda x: f"{x:,.2f}".replace(",", "'"),
    "quoted": lambda x: f'"{x:,.2f}"',
    "decimal comma and a code": lambda x: european(f"{x:.2f} kr"),
    "times ten": lambda x: f"{x:.9e}".replace("e", " × 10^").replace("-", "−"),
}

# Each takes an array, which its library then writes in full.
OF_ARRAYS = {
    "repr": repr,
    "str": str,
    "list": lambda a: str(a.tolist()),
    "npy": npy,
    "xlsx": lambda a: workbook([["x"] * a[0].size, *a.reshape(len(a), -1).tolist()]),
    "json": lambda a: json.dumps(a.tolist(), indent=2),
    "to_string": lambda a: pd.DataFrame(a).to_string(),
    "to_csv": lambda a: pd.DataFrame(a).to_csv(),
    "to_csv, European": lambda a: pd.DataFrame(a).add_prefix("u").to_csv(sep=";", decimal=","),
    "to_json": lambda a: pd.DataFrame(a).to_json(),
    "to_json, split": lambda a: pd.DataFrame(a).to_json(orient="split"),
    "to_json, records": lambda a: pd.DataFrame(a).to_json(orient="records"),
}
