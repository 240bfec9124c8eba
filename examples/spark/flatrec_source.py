"""A Spark 4 data source that reads flat files through the flatrec command.

    spark.dataSource.register(FlatrecSource)
    spark.read.format("flatrec").option("layout", "ledger.json").load("ledgers/")

Spark schedules and retries. Each task runs the command on one byte range, and hands on its Arrow batches.
"""

import hashlib
import json
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa
from pyspark import cloudpickle
from pyspark.sql.datasource import DataSource, DataSourceReader, InputPartition
from pyspark.sql.pandas.types import from_arrow_schema, to_arrow_schema
from pyspark.sql.types import StructType

PARTITION_BYTES = 128 * 1024 * 1024


class FlatrecError(RuntimeError):
    """The command failed on a file."""


@dataclass
class Part(InputPartition):
    path: Path
    # None for the whole file.
    span: tuple[int, int] | None


class Command:
    """`flatrec read`, as the options set it up."""

    def __init__(self, options: Mapping[str, str]) -> None:
        self.program = shlex.split(options.get("command", "flatrec"))
        self.flags = shlex.split(options.get("args", ""))
        if layout := options.get("layout"):
            # An executor has another working directory. A ready format's name is no file.
            self.flags.append(f"--layout={Path(layout).absolute() if Path(layout).is_file() else layout}")
        self.flags += [f"--{name}={options[name]}" for name in ("type", "select", "encoding") if name in options]

    def reading(self, path: Path, *more: str) -> list[str]:
        return [*self.program, "read", str(path), "--to=arrow", *self.flags, *more]

    def probe(self, path: Path, *more: str) -> subprocess.CompletedProcess[bytes]:
        # A bad first record is for its task to report.
        with tempfile.TemporaryDirectory() as folder:
            command = self.reading(path, f"--rejects={folder}/rejects.jsonl", *more)
            return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)

    def schema_of(self, path: Path) -> pa.Schema:
        done = self.probe(path, "--limit=0")
        if done.returncode != 0:
            raise FlatrecError(f"{path}: {done.stderr.decode(errors='replace').strip()}")
        return pa.ipc.open_stream(done.stdout).schema

    def can_split(self, path: Path) -> bool:
        done = self.probe(path, "--range=0:0")
        # With record types a table has lines, which in a range would count from its start.
        return done.returncode == 0 and not has_lines(pa.ipc.open_stream(done.stdout).schema)


def has_lines(schema: pa.Schema) -> bool:
    return len(schema) > 0 and schema.names[0].startswith("_") and schema.names[0].lstrip("_") == "line"


def files_at(path: str | None) -> list[Path]:
    """A file, or those in a folder. Like Spark, it leaves out names that begin with a dot or an underscore."""
    if not path:
        raise ValueError("Pass load() the path of one file or folder")
    place = Path(path.removeprefix("file:")).absolute()
    found = sorted(place.iterdir()) if place.is_dir() else [place]
    files = [file for file in found if file.is_file() and (file == place or file.name[0] not in "._")]
    if not files:
        raise FileNotFoundError(f"There is no file at {place}")
    return files


def without_times(kind: pa.DataType) -> pa.DataType:
    """Spark has no type for a time of day, so that becomes text."""
    if pa.types.is_struct(kind):
        return pa.struct([field.with_type(without_times(field.type)) for field in kind])
    if pa.types.is_list(kind):
        return pa.list_(kind.value_field.with_type(without_times(kind.value_type)))
    return pa.string() if pa.types.is_time(kind) else kind


class FlatrecSource(DataSource):
    @classmethod
    def name(cls) -> str:
        return "flatrec"

    def schema(self) -> StructType:
        fields = Command(self.options).schema_of(files_at(self.options.get("path"))[0])
        schema = from_arrow_schema(pa.schema([field.with_type(without_times(field.type)) for field in fields]))
        for ours, theirs in zip(fields, schema.fields, strict=True):
            if description := (ours.metadata or {}).get(b"description"):
                theirs.metadata = {"comment": description.decode()}
        return schema

    def reader(self, schema: StructType) -> DataSourceReader:
        return FlatrecReader(self.options, schema)


class FlatrecReader(DataSourceReader):
    def __init__(self, options: Mapping[str, str], schema: StructType) -> None:
        self.command = Command(options)
        self.files = files_at(options.get("path"))
        self.schema = to_arrow_schema(schema)
        self.rejects = Path(options["rejects"]).absolute() if "rejects" in options else None
        self.partition_bytes = int(options.get("partitionBytes", PARTITION_BYTES))
        if self.partition_bytes < 1:
            raise ValueError("partitionBytes must be at least 1")

    def partitions(self) -> Sequence[Part]:
        return [part for path in self.files for part in self.parts_of(path)]

    def parts_of(self, path: Path) -> list[Part]:
        size, step = path.stat().st_size, self.partition_bytes
        if size <= step or not self.command.can_split(path):
            return [Part(path, None)]
        return [Part(path, (start, min(start + step, size))) for start in range(0, size, step)]

    def read(self, partition: InputPartition) -> Iterator[pa.RecordBatch]:
        assert isinstance(partition, Part)
        flags = [] if partition.span is None else ["--range={}:{}".format(*partition.span)]
        with tempfile.TemporaryDirectory() as folder:
            rejects = Path(folder, "rejects.jsonl")
            if self.rejects:
                flags.append(f"--rejects={rejects}")
            for batch in batches_of(self.command.reading(partition.path, *flags), partition.path, Path(folder, "log")):
                yield batch.select(self.schema.names).cast(self.schema)
            if self.rejects:
                keep_rejects(rejects, partition, self.rejects)


def batches_of(command: list[str], path: Path, log: Path) -> Iterator[pa.RecordBatch]:
    with log.open("wb") as errors:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors)
    with process:
        try:
            yield from pa.ipc.open_stream(process.stdout)
            problem = ""
        except (pa.ArrowException, OSError) as error:
            # A run that fails cuts its stream short, and its own words say why.
            problem = str(error)
        except BaseException:
            process.kill()
            raise
    said = log.read_text(errors="replace").strip()
    if process.returncode != 0 or problem:
        raise FlatrecError(f"{path}: {said or problem or f'exit code {process.returncode}'}")
    if said:
        print(f"{path}: {said}", file=sys.stderr)


def keep_rejects(found: Path, part: Part, folder: Path) -> None:
    """The name depends only on the partition, so a retry replaces what an earlier try left."""
    digest = hashlib.sha256(bytes(part.path)).hexdigest()[:8]
    place = folder / f"{part.path.name[:100]}-{digest}-{part.span[0] if part.span else 0}.jsonl"
    folder.mkdir(parents=True, exist_ok=True)
    if found.stat().st_size == 0:
        place.unlink(missing_ok=True)
        return
    with found.open("rb") as lines, tempfile.NamedTemporaryFile("w", dir=folder, prefix=".", delete=False) as kept:
        for line in lines:
            kept.write(json.dumps({"file": str(part.path), **json.loads(line)}) + "\n")
    Path(kept.name).chmod(0o644)
    Path(kept.name).replace(place)


# Executors then need no copy of this file.
if __name__ in sys.modules:
    cloudpickle.register_pickle_by_value(sys.modules[__name__])
