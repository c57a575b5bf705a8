"""Writes the Parquet files of this folder with DuckDB and pyarrow, and a workbook with openpyxl."""
import datetime, json, struct
import duckdb, openpyxl, pyarrow as pa, pyarrow.parquet as pq

duckdb.sql("""copy (select k as id, ((k * 2654435761) % 4294967296 - 2147483648)::int as whole,
    case when k % 7 > 0 then k / 8 end as part, 'name ' || k as name, date '2021-01-01' + k::int as day,
    (k / 4)::decimal(18, 2) as money, time '10:00:00' + to_seconds(k) as clock, [k] as list
    from range(300) t(k)) to 'duckdb-v2.parquet' (parquet_version v2, compression zstd)""")

def geo(name, shapes, **column):
    about = {"version": "1.1.0", "primary_column": "geometry", "columns": {"geometry": {"geometry_types": [], **column}}}
    table = pa.table({"geometry": shapes, "site": ["a", "b"]})
    pq.write_table(table.replace_schema_metadata({"geo": json.dumps(about)}), name, store_schema=True)

def square(x, y, side):
    return struct.pack("<BIII10d", 1, 3, 1, 5, x, y, x + side, y, x + side, y + side, x, y + side, x, y)

geo("squares.parquet", [square(1000, 2000, 10), square(3000, 4000, 20)], encoding="WKB", crs=None)
geo("points.parquet", [{"x": 5.5, "y": 52.0}, {"x": 6.5, "y": 53.0}], encoding="point")

book = openpyxl.Workbook()
for row in [["site", "cd", "zn", "day", "group"], ["a", "1,5", "1.234", datetime.date(2021, 9, 24), "north"],
            ["b", 2.25, "0,5", datetime.time(10, 30), None], ["c", "1.234,5", 3, None, "south"]]:
    book.active.append(row)
book.active.merge_cells("E2:E3")
book.save("openpyxl.xlsx")
