"""Joins the folds' networks into one, and writes it as ONNX."""
import copy
import io
from pathlib import Path

import onnx
import torch
from torch import Tensor, nn

from networks import HIDDEN, TOTALS, Memory, Stager, levels_of


class _Linears(nn.Module):
    """One layer of each member, as a single product over [epoch, member, value]. A graph's cost is mostly its node count."""

    def __init__(self, layers: list[nn.Linear]) -> None:
        super().__init__()
        self.weight = nn.Parameter(torch.stack([layer.weight.T for layer in layers]))
        self.bias = nn.Parameter(torch.stack([layer.bias for layer in layers]))

    def forward(self, values: Tensor) -> Tensor:
        return (values.transpose(0, 1) @ self.weight).transpose(0, 1) + self.bias


class _Lstms(nn.Module):
    def __init__(self, lstms: list[nn.LSTM]) -> None:
        super().__init__()
        self.lstms = nn.ModuleList(lstms)

    def forward(self, values: Tensor, memory: Memory | None) -> tuple[Tensor, Memory]:
        outputs, after = zip(*(
            lstm(values[:, i:i + 1], None if memory is None else (memory[0][:, i:i + 1], memory[1][:, i:i + 1]))
            for i, lstm in enumerate(self.lstms)))
        hidden, cell = zip(*after)
        return torch.cat(outputs, 1), (torch.cat(hidden, 1), torch.cat(cell, 1))


class Morning(nn.Module):
    """The members' mean probabilities for all the rows of a night."""

    def __init__(self, members: list[Stager]) -> None:
        super().__init__()
        self.count = len(members)
        self.joined = copy.deepcopy(members[0])
        self.joined.lstm = _Lstms([member.lstm for member in members])
        for name, layer in members[0].named_modules():
            if isinstance(layer, nn.Linear):
                block, index = name.split(".")
                self.joined.get_submodule(block)[int(index)] = _Linears([member.get_submodule(name) for member in members])

    def levels_by_member(self, rows: Tensor) -> Tensor:
        return levels_of(rows).unsqueeze(1) + torch.zeros(self.count, 1)

    def forward(self, rows: Tensor) -> Tensor:
        return torch.softmax(self.joined(self.levels_by_member(rows))[0], 2).mean(1)


class Live(Morning):
    """The same for one row, with the state that is carried to the next. A night's first state is all zeros."""

    def forward(self, row: Tensor, state: Tensor) -> tuple[Tensor, Tensor]:  # type: ignore[override]
        totals, hidden, cell = state.reshape(1, self.count, -1).split([TOTALS, HIDDEN, HIDDEN], 2)
        levels = self.levels_by_member(row)
        totals = totals + self.joined.tally(levels)[1]
        logits, _, (hidden, cell) = self.joined.read(levels, totals, (hidden, cell))
        return torch.softmax(logits, 2).mean(1), torch.cat([totals, hidden, cell], 2).reshape(1, -1)


def write(members: list[Stager], columns: list[str], folder: Path) -> None:
    rows, file = torch.ones(2, len(columns)), io.BytesIO()
    if members[0].bidirectional:
        kind = "morning-stager"
        torch.onnx.export(Morning(members).eval(), rows, file, opset_version=15, input_names=["rows"],
                          output_names=["probabilities"], dynamic_axes={"rows": {0: "epochs"}, "probabilities": {0: "epochs"}})
    else:
        kind = "live-stager"
        state = torch.zeros(1, len(members) * (TOTALS + 2 * HIDDEN))
        torch.onnx.export(Live(members).eval(), (rows[:1], state), file, opset_version=15, input_names=["row", "state"],
                          output_names=["probabilities", "next_state"])
    model = onnx.load_from_string(file.getvalue())
    # Nodes would otherwise carry the paths of the machine that traced them.
    onnx.helper.strip_doc_string(model)
    onnx.helper.set_model_props(
        model, {"realtimesleep.format": "1", "realtimesleep.kind": kind, "realtimesleep.inputs": ",".join(columns)})
    onnx.checker.check_model(model)
    onnx.save(model, str(folder / f"{kind}.onnx"))
