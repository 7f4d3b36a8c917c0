"""Trains Lin's Seq2Seq step-action model, with the settings of the paper's table 2.

Reads {"seed", "windows", "labels", "probes"} as JSON on standard input.
Writes {"weights", "scores"} on standard output; the scores are PyTorch's own for the probe windows.
"""
import json
import sys
from typing import Any

import torch
from torch import Tensor, nn

FORMAT_VERSION = 1
UNITS, ACTIONS = 16, 3
EPOCHS, BATCH_SIZE, LEARNING_RATE = 30, 128, 0.001
STORED_DECIMALS = 5


class Seq2Seq(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.encoder = nn.LSTM(1, UNITS, batch_first=True)
        self.decoder = nn.LSTM(1, UNITS, batch_first=True)
        self.output = nn.Linear(UNITS, ACTIONS)
        for parameter in self.parameters():
            if parameter.dim() > 1:
                nn.init.xavier_uniform_(parameter)
            else:
                nn.init.zeros_(parameter)

    def forward(self, windows: Tensor) -> Tensor:
        steps = windows.unsqueeze(2)
        _, state = self.encoder(steps)
        decoded, _ = self.decoder(steps[:, -1:], state)
        return self.output(decoded[:, 0])


def fit(model: Seq2Seq, windows: Tensor, labels: Tensor) -> None:
    optimiser = torch.optim.Adam(model.parameters(), LEARNING_RATE)
    for epoch in range(1, EPOCHS + 1):
        total_loss = 0.0
        for batch in torch.randperm(len(labels)).split(BATCH_SIZE):
            optimiser.zero_grad()
            loss = nn.functional.cross_entropy(model(windows[batch]), labels[batch])
            loss.backward()
            optimiser.step()
            total_loss += loss.item() * len(batch)
        print(f"Epoch {epoch} of {EPOCHS}: loss {total_loss / len(labels):.4f}", file=sys.stderr)


def values(tensor: Tensor) -> list[float]:
    return [round(value, STORED_DECIMALS) for value in tensor.flatten().tolist()]


def export_lstm(lstm: nn.LSTM) -> dict[str, list[float]]:
    # PyTorch keeps two biases that only ever act as their sum.
    return {
        "input": values(lstm.weight_ih_l0),
        "recurrent": values(lstm.weight_hh_l0.t()),
        "bias": values(lstm.bias_ih_l0 + lstm.bias_hh_l0),
    }


def export(model: Seq2Seq) -> dict[str, Any]:
    return {
        "version": FORMAT_VERSION,
        "encoder": export_lstm(model.encoder),
        "decoder": export_lstm(model.decoder),
        "output": values(model.output.weight),
        "output_bias": values(model.output.bias),
    }


def main() -> None:
    job = json.load(sys.stdin)
    # One thread, so that sums are taken in one order and a seed gives one result.
    torch.set_num_threads(1)
    torch.manual_seed(job["seed"])
    model = Seq2Seq()
    fit(model, torch.tensor(job["windows"]), torch.tensor(job["labels"]))
    json.dump({"weights": export(model), "scores": model(torch.tensor(job["probes"])).tolist()}, sys.stdout)


if __name__ == "__main__":
    main()
