namespace Aed.Common;

/// <summary>
/// A problem that the user can fix: bad input, a missing device, a refused permission.
/// The message names the cause and is printed as it stands, with no stack trace.
/// </summary>
internal class UserException(string message, Exception? cause = null) : Exception(message, cause);
