namespace Aed.Recordings.Tables;

/// <summary>What a column holds. The names are those of --column, and the axes of a sensor are consecutive.</summary>
internal enum Channel
{
    Time,
    Ax,
    Ay,
    Az,
    Gx,
    Gy,
    Gz,
    Mx,
    My,
    Mz,
    Pressure,
}

internal static class Channels
{
    /// <summary>Stands for the whole sensor: its x axis, or its only channel.</summary>
    public static Channel Sensor(this Channel channel) => channel switch
    {
        >= Channel.Ax and <= Channel.Az => Channel.Ax,
        >= Channel.Gx and <= Channel.Gz => Channel.Gx,
        >= Channel.Mx and <= Channel.Mz => Channel.Mx,
        _ => channel,
    };

    /// <summary>Every channel of the same sensor.</summary>
    public static Channel[] Axes(this Channel channel) => channel is Channel.Time or Channel.Pressure
        ? [channel]
        : [channel.Sensor(), channel.Sensor() + 1, channel.Sensor() + 2];

    public static string OptionName(this Channel channel) => channel.ToString().ToLowerInvariant();
}

/// <param name="Scale">Turns a cell into seconds, m/s², rad/s, µT or pascals.</param>
internal sealed record Column(int Index, double Scale);
