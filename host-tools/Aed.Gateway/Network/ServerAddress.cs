using Aed.Common;

namespace Aed.Gateway;

/// <summary>Checks the addresses that users give. Errors never repeat them, as they may hold a secret.</summary>
internal static class ServerAddress
{
    /// <param name="what">Names the address in errors, such as "broker".</param>
    public static Uri Parse(string text, string what, params string[] schemes)
    {
        if (!Uri.TryCreate(text.Trim(), UriKind.Absolute, out var address) || !schemes.Contains(address.Scheme)
            || address.Host.Length == 0)
        {
            string forms = string.Join(" or ", schemes.Select(scheme => $"{scheme}://HOST:PORT"));
            throw new UserException($"The {what} address must have the form {forms}.");
        }

        return address.UserInfo.Length == 0
            ? address
            : throw new UserException(
                $"The {what} address must not hold a user name or password: other users can read a command line. See --help.");
    }
}
