namespace Chemotaxis.Model;

/// <summary>
/// The user asked for something that cannot be done. The message names the place, the cause and the remedy.
/// </summary>
internal sealed class BadInputException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>The input was sound, but the work could not be done. The message names the cause and the remedy.</summary>
internal sealed class RunFailedException(string message, Exception? cause = null) : Exception(message, cause);
