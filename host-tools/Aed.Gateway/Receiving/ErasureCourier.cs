using Aed.Gateway.Wire;
using Aed.Link;

namespace Aed.Gateway.Receiving;

/// <summary>Asks each gateway to erase what the console has, until it says that it has. Safe from any thread.</summary>
internal sealed class ErasureCourier(Guid console, Action<string> report)
{
    private readonly Lock _gate = new();
    private readonly HashSet<GatewayAddress> _finished = [];
    private EraseRequest _request = new(console, Guid.Empty, []);

    public List<BrokerMessage> RequestsDue(IReadOnlyList<Erasure> erasures, IEnumerable<GatewayAddress> online)
    {
        lock (_gate)
        {
            if (erasures.Count == 0)
            {
                return [];
            }

            if (!erasures.SequenceEqual(_request.Erasures))
            {
                _request = new EraseRequest(console, Guid.NewGuid(), erasures);
                _finished.Clear();
            }

            return
            [
                .. online.Except(_finished)
                    .Select(gateway => new BrokerMessage(gateway.Topic(GatewayAddress.Erase), WireJson.Encode(_request))),
            ];
        }
    }

    public void Note(GatewayAddress gateway, CommandAnswer answer)
    {
        lock (_gate)
        {
            if (answer.Id == _request.Id && _finished.Add(gateway))
            {
                report($"Gateway {gateway} holds no readings of deleted wearers.");
            }
        }
    }
}
