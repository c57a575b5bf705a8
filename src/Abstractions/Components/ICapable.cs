namespace Sampling;

/// <summary>A prepared method that states what else it can do by small optional interfaces.</summary>
public interface ICapable
{
    /// <summary>The capability <typeparamref name="T"/>, or null. Ask this way, never by a cast.</summary>
    /// <remarks>
    /// Implementing the interface is enough. Override this where a capability depends on the frame or on a part.
    /// </remarks>
    T? As<T>()
        where T : class => this as T;
}
