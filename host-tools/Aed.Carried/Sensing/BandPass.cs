namespace Aed.Carried.Sensing;

/// <summary>A second-order band-pass filter with unit gain at its centre. It can be retuned as it runs.</summary>
internal sealed class BandPass
{
    private readonly double _rateHz;
    private readonly double _quality;
    private double _gain, _feedback1, _feedback2;
    private double _input1, _input2, _output1, _output2;

    /// <param name="quality">The centre frequency over the bandwidth.</param>
    public BandPass(double rateHz, double centreHz, double quality)
    {
        _rateHz = rateHz;
        _quality = quality;
        Tune(centreHz);
    }

    public void Tune(double centreHz)
    {
        var (sine, cosine) = Math.SinCos(Math.Tau * centreHz / _rateHz);
        double width = sine / (2 * _quality);
        _gain = width / (1 + width);
        _feedback1 = 2 * cosine / (1 + width);
        _feedback2 = (width - 1) / (1 + width);
    }

    public double Add(double input)
    {
        double output = _gain * (input - _input2) + _feedback1 * _output1 + _feedback2 * _output2;
        (_input2, _input1) = (_input1, input);
        (_output2, _output1) = (_output1, output);
        return output;
    }
}
