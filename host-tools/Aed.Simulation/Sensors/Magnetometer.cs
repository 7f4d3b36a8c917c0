using Aed.Simulation.Body;

namespace Aed.Simulation.Sensors;

/// <summary>The Earth's field at a middle northern latitude, bent by the building, as the device reads it.</summary>
internal sealed class Magnetometer(SensorModel model, Surroundings surroundings, SeededRandom random)
{
    private static readonly Vector3 EarthUt = new(0, 21, -44);
    private static readonly Vector3 MagnetDirection = Vector3.Normalize(new Vector3(3, -1, 1));

    private readonly Vector3 _biasUt = random.NormalVector(model.MagnetometerBiasUt);

    public Vector3 Read(Place place, Quaternion worldToSensor, double magnetUt)
    {
        // Waves some 5 to 15 m long, fixed to the building, so that a place always reads the same.
        var distortion = new Vector3(
            (float)Math.Sin((0.9 * place.XM) + (0.4 * place.YM) + place.HeightM),
            (float)Math.Sin((0.3 * place.XM) - (1.1 * place.YM) + (2 * place.HeightM) + 1),
            (float)Math.Sin((0.5 * place.XM) + (0.7 * place.YM) - place.HeightM + 2));
        var fieldUt = EarthUt + (distortion * (float)surroundings.MagneticDistortionUt) + (MagnetDirection * (float)magnetUt);
        return Vector3.Transform(fieldUt, worldToSensor) + _biasUt + random.NormalVector(model.MagnetometerNoiseUt);
    }
}
