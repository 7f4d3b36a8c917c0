namespace Aed.Link.Access;

/// <summary>Whose commands a wearable takes.</summary>
internal enum Enrolment
{
    /// <summary>It has no key, and the first host to command it will give it one.</summary>
    Open,

    ThisTeam,

    /// <summary>Also any wearable, to a host with <see cref="TeamKey.None"/>.</summary>
    OtherTeam,
}
