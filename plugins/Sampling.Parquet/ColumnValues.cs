using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Unicode;
using ParquetSharp;
using Utf = System.Text.Encoding;

namespace Sampling.ParquetFiles;

/// <summary>What the stored values of a column mean, by its logical type.</summary>
internal static class ColumnValues
{
    private const int JulianDayOfEpoch = 2_440_588;
    private const long NanosecondsInSecond = 1_000_000_000;
    private const int MostDecimals = 1000;

    public static Func<ColumnReader, ColumnCursor> Of(ColumnDescriptor column, LogicalType? type)
    {
        var (level, length) = (column.MaxDefinitionLevel, column.TypeLength);
        var (whole, bytes) = (OfWhole(type, column.PhysicalType), OfBytes(type));
        Func<ColumnReader, ColumnCursor> Cursor<T>(Func<T, object?> convert)
            where T : unmanaged => reader => new ColumnCursor<T>((ColumnReader<T>)reader, level, convert);

        var (narrow, widened) = (Cursor<int>(number => whole(number)), Cursor<long>(number => whole((int)number)));
        return column.PhysicalType switch
        {
            PhysicalType.Boolean => Cursor<bool>(flag => flag),
            PhysicalType.Int32 => reader => reader is ColumnReader<long> ? widened(reader) : narrow(reader),
            PhysicalType.Int64 => Cursor(whole),
            PhysicalType.Int96 => Cursor<Int96>(JulianMoment),
            PhysicalType.Float => Cursor<float>(number => number),
            PhysicalType.Double => Cursor<double>(number => number),
            PhysicalType.ByteArray => Cursor<ByteArray>(array => bytes(Copy(array.Pointer, array.Length))),
            _ => Cursor<FixedLenByteArray>(array => bytes(Copy(array.Pointer, length))),
        };
    }

    private static Func<long, object?> OfWhole(LogicalType? type, PhysicalType storage) =>
        type switch
        {
            IntLogicalType { IsSigned: false } when storage == PhysicalType.Int32 => number => (uint)number,
            IntLogicalType { IsSigned: false } => number => (ulong)number,
            DecimalLogicalType { Scale: var scale } => number => Scaled(number, scale),
            DateLogicalType => days => Moment((Int128)days * TimeSpan.TicksPerDay),
            TimeLogicalType { TimeUnit: var unit } => count => TimeOfDay(Nanoseconds(count, unit)),
            TimestampLogicalType { TimeUnit: var unit } => count =>
                Moment(Nanoseconds(count, unit) / TimeSpan.NanosecondsPerTick),
            _ => number => number,
        };

    private static Func<byte[], object?> OfBytes(LogicalType? type) =>
        type switch
        {
            StringLogicalType or EnumLogicalType or JsonLogicalType => bytes => Utf.UTF8.GetString(bytes),
            DecimalLogicalType { Scale: var scale } => bytes =>
                WithoutEndZeros(Scaled(new(bytes, isBigEndian: true), scale)),
            UuidLogicalType => bytes => new Guid(bytes, bigEndian: true),
            Float16LogicalType => bytes => (double)BinaryPrimitives.ReadHalfLittleEndian(bytes),
            IntervalLogicalType => Interval,
            // Some writers do not mark their text as text. Other bytes have no place in a table of values.
            _ => bytes => Utf8.IsValid(bytes) && !bytes.AsSpan().Contains((byte)0) ? Utf.UTF8.GetString(bytes) : bytes,
        };

    private static byte[] Copy(nint source, int length)
    {
        var bytes = new byte[length];
        if (length > 0)
        {
            Marshal.Copy(source, bytes, 0, length);
        }

        return bytes;
    }

    private static string Scaled(BigInteger number, int scale)
    {
        var decimals =
            scale <= MostDecimals
                ? scale
                : throw new InputException($"a column has over {MostDecimals} decimals, which is the limit.");
        var digits = BigInteger.Abs(number).ToString(CultureInfo.InvariantCulture).PadLeft(decimals + 1, '0');
        return (number.Sign < 0 ? "-" : "") + (decimals > 0 ? digits.Insert(digits.Length - decimals, ".") : digits);
    }

    private static string WithoutEndZeros(string number) =>
        number.Contains('.') ? number.TrimEnd('0').TrimEnd('.') : number;

    private static Int128 Nanoseconds(long count, TimeUnit unit) =>
        (Int128)count
        * unit switch
        {
            TimeUnit.Millis => 1_000_000,
            TimeUnit.Micros => 1000,
            _ => 1,
        };

    private static object Moment(Int128 sinceEpoch)
    {
        var ticks = sinceEpoch + DateTime.UnixEpoch.Ticks;
        if (ticks < 0 || ticks > DateTime.MaxValue.Ticks)
        {
            return ticks < 0 ? "before 0001-01-01" : "after 9999-12-31";
        }

        return new DateTime((long)ticks);
    }

    // Spark's and Impala's timestamps: nanoseconds since midnight, then the Julian day.
    private static object JulianMoment(Int96 value)
    {
        var nanoseconds = ((long)value.B << 32) | (uint)value.A;
        return Moment(
            (((Int128)value.C - JulianDayOfEpoch) * TimeSpan.TicksPerDay) + (nanoseconds / TimeSpan.NanosecondsPerTick)
        );
    }

    private static string TimeOfDay(Int128 nanoseconds)
    {
        var (seconds, fraction) = Int128.DivRem(nanoseconds, NanosecondsInSecond);
        return WithoutEndZeros(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}.{fraction:000000000}"
            )
        );
    }

    private static string Interval(byte[] bytes)
    {
        int Part(int place) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(place * sizeof(int)));
        return string.Create(CultureInfo.InvariantCulture, $"{Part(0)}m {Part(1)}d {Part(2)}ms");
    }
}
