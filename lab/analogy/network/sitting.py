"""One sitting with a network, for a screen: its design, its bench and its result so far."""

import contextlib
from collections.abc import Iterator, Sequence
from gettext import gettext as _
from pathlib import Path

from lab.analogy.bench.instruments import after_emergency_stop, secure_after
from lab.analogy.bench.measuring import Session
from lab.analogy.bench.rig import Rig
from lab.analogy.bench.survey import survey
from lab.analogy.network.comparison import NetworkComparison, compare_network_file, compare_network_record
from lab.analogy.network.design import SERIES, Wishes
from lab.analogy.network.measuring import begin, connect, read_all, read_node, reopen
from lab.analogy.network.preparation import NetworkPreparation, prepare_network
from lab.analogy.readings.electrode_volts import USUAL_VOLTS
from lab.files.outputs import fresh_folder
from lab.joints.file import JointFile
from lab.records.practical import Record
from solver.errors import InputError
from solver.progress import Progress


class NetworkSitting:
    """Calls block and go one at a time; only `emergency_stop` may cut in from another thread."""

    def __init__(self, joint_file: JointFile, parent: Path, backend: str, progress: Progress) -> None:
        self.joint_file, self.wishes = joint_file, Wishes()
        self.preparation: NetworkPreparation | None = None
        self.result: NetworkComparison | None = None
        self.record: Record | None = None
        self.session: Session | None = None
        self._folder = fresh_folder(f"{Path(joint_file.name).stem}-network", parent)
        self._backend, self._progress = backend, progress

    @property
    def terminals(self) -> tuple[float, float]:
        """The voltages of the warmest and the coldest electrode: as read, as the rig asks, or the usual."""
        if result := self.result:
            return result.comparison.terminals
        return (session.rig.volts, 0.0) if (session := self.session) else USUAL_VOLTS

    def design(self, wishes: Wishes) -> None:
        """A network that cannot be made is refused before the present one is given up."""
        made = prepare_network(self.joint_file, wishes, backend=self._backend, progress=self._progress)
        self.disconnect()
        self.result = self.record = None
        self.preparation, self.wishes = made, wishes

    def reopen(self, record: Record) -> None:
        """With its readings so far. The same rig goes on in an unfinished record, which is in the folder."""
        self.preparation = made = reopen(record, backend=self._backend, progress=self._progress)
        network = made.network
        unusual = None if network.tolerance == SERIES[network.series] else network.tolerance
        self.wishes = Wishes(network.series, network.pitch, tolerance=unusual)
        self.record, self._folder = record, record.path.parent
        self._compare(record)

    def load(self, path: Path) -> None:
        result = compare_network_file(self._prepared(), path)
        self.disconnect()
        self.result, self.record = result, None

    def measure(self, rig: Rig | None) -> None:
        """Pins and the virtual rig are read at once. A real hand probe stays connected, for `read`."""
        if rig and not ({"pins", "hand"} & set(rig.modes) and rig.reads_electrodes):
            raise InputError(
                _("This rig cannot read the nodes and the electrodes. Fill in the table of nodes instead.")
            )
        self.disconnect()
        self.result, self.record = None, begin(self._prepared(), self._folder, rig=rig)
        self.session = session = connect(self._prepared(), self.record, rig)
        with self._safely():
            self._progress(_("Checking the rig"), 0, 1)
            session.check(self._progress)
            # The check switches on, and may have overtaken a stop.
            self._progress(_("Checking the rig"), 1, 1)
            if rig is None or session.mode == "pins":
                read_all(session, self._progress)
                self.disconnect()
        self._compare(session.record)

    def read(self, node: int) -> None:
        if session := self.session:
            with self._safely():
                entry = read_node(session, node)
            if entry.value is None:
                raise InputError(_("The probe gives no reading on this node. Press it on, and try again."))
            self._compare(session.record)

    def write(self, formats: Sequence[str]) -> Path:
        """The report if there are readings, and otherwise the design."""
        from lab.analogy.network import files, report  # matplotlib is slow to load

        preparation = self._prepared()
        if self.result and self.record:
            finish = not survey(self.record).pending  # a record with nodes left stays open to go on with
            return report.conclude(preparation, self.record, formats=formats, finish=finish)[1]
        if self.result:
            return report.write_network_report(preparation, self.result, self._folder / "compared", formats)
        files.write_design_files(preparation, self._folder, Rig.volts)
        return report.write_design_report(preparation, self._folder, formats=formats)

    def disconnect(self) -> None:
        session, self.session = self.session, None
        if session:
            session.close()

    def emergency_stop(self) -> str:
        if (session := self.session) is None:
            return ""
        session.emergency_stop()
        return after_emergency_stop(session.identities)

    def _prepared(self) -> NetworkPreparation:
        if self.preparation is None:
            raise InputError(_("There is no network. Change the pitch, or go back and change the joint."))
        return self.preparation

    def _compare(self, record: Record) -> None:
        if survey(record).points_read:
            self.result = compare_network_record(self._prepared(), record)

    @contextlib.contextmanager
    def _safely(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            secure_after(error, self.disconnect)
            raise
