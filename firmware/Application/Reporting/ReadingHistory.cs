using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.Application;

/// <summary>
/// Every recent reading, without loss, in about a byte each. Each group of eight starts with a byte that marks those which
/// differ from the reading before; only they have a record, of a header and the differences. Blocks each start from zero, so
/// the oldest can be overwritten whole.
/// </summary>
internal sealed class ReadingHistory
{
    private const int BlockSize = 512;
    private const int BlockCount = 26;
    private const int GroupSize = 8;

    // A reading as six numbers. The header has a bit for each of the first five, set when a difference follows.
    private const int Interval = 0;
    private const int Sigma = 1;
    private const int Steps = 2;
    private const int Motionless = 3;
    private const int State = 4;
    private const int Height = 5;
    private const int FieldCount = 6;
    private const int MaxRecordSize = 2 + (5 * FieldCount);

    // The header's top three bits hold a small change of height, or say that a large one follows.
    private const int HeightShift = 5;
    private const int SmallHeightCm = 3;
    private const int HeightFollows = 7;
    private const int NoChange = SmallHeightCm << HeightShift;

    public int NextSequence;
    public int OldestSequence;

    /// <summary>The sequence number of the reading that <see cref="ReadNext"/> will give.</summary>
    public int CursorSequence;

    private readonly byte[] bytes = new byte[BlockCount * BlockSize];
    private readonly int[] firstSequenceOfBlock = new int[BlockCount];
    private readonly int[] uptimeBeforeBlockDs = new int[BlockCount];
    private readonly int[] incoming = new int[FieldCount];
    private readonly int[] written = new int[FieldCount];
    private readonly int[] read = new int[FieldCount];
    private int oldestBlock;
    private int writeBlock;
    private int writeOffset;
    private int writeGroupOffset;
    private int writtenUptimeDs;
    private int readBlock;
    private int readOffset;
    private int readGroupOffset;
    private int readUptimeDs;

    /// <summary>Keeps the reading, and gives it the next sequence number.</summary>
    public void Append(ReadingFrame reading)
    {
        if (writeOffset + MaxRecordSize > (writeBlock + 1) * BlockSize)
        {
            OpenNextBlock();
        }

        int[] values = incoming;
        values[Interval] = reading.UptimeDs - writtenUptimeDs;
        values[Sigma] = reading.SigmaCode;
        values[Steps] = reading.Steps;
        values[Motionless] = reading.MotionlessS;
        values[State] = (int)reading.Activity | (reading.IsFloorCertain ? 8 : 0) | ((reading.Floor & 0xFF) << 4)
            | (reading.Conditions << 12);
        writtenUptimeDs = reading.UptimeDs;

        int place = (NextSequence - firstSequenceOfBlock[writeBlock]) % GroupSize;
        if (place == 0)
        {
            writeGroupOffset = writeOffset++;
            bytes[writeGroupOffset] = 0;
        }

        int headerOffset = writeOffset++;
        int header = 0;
        for (int field = 0; field < Height; field++)
        {
            if (values[field] != written[field])
            {
                header |= 1 << field;
                WriteDifference(values[field] - written[field]);
                written[field] = values[field];
            }
        }

        int riseCm = reading.HeightCm - written[Height];
        written[Height] = reading.HeightCm;
        bool isSmall = riseCm >= -SmallHeightCm && riseCm <= SmallHeightCm;
        if (!isSmall)
        {
            WriteDifference(riseCm);
        }

        header |= (isSmall ? riseCm + SmallHeightCm : HeightFollows) << HeightShift;
        if (header == NoChange)
        {
            writeOffset = headerOffset;
        }
        else
        {
            bytes[headerOffset] = (byte)header;
            bytes[writeGroupOffset] |= (byte)(1 << place);
        }

        reading.Sequence = NextSequence++;
    }

    /// <summary>Moves the cursor to this reading, or to the nearest that is kept.</summary>
    public void Seek(int sequence)
    {
        int block = oldestBlock;
        while (block != writeBlock && firstSequenceOfBlock[(block + 1) % BlockCount] <= sequence)
        {
            block = (block + 1) % BlockCount;
        }

        EnterBlock(block);
        while (CursorSequence < sequence && CursorSequence < NextSequence)
        {
            ReadRecord();
        }
    }

    /// <summary>Fills in the reading at the cursor, which must be before <see cref="NextSequence"/>, and moves on.</summary>
    public void ReadNext(ReadingFrame reading)
    {
        int nextBlock = (readBlock + 1) % BlockCount;
        if (readBlock != writeBlock && firstSequenceOfBlock[nextBlock] == CursorSequence)
        {
            EnterBlock(nextBlock);
        }

        reading.Sequence = CursorSequence;
        ReadRecord();
        int state = read[State];
        reading.UptimeDs = readUptimeDs;
        reading.HeightCm = read[Height];
        reading.SigmaCode = read[Sigma];
        reading.Steps = read[Steps];
        reading.MotionlessS = read[Motionless];
        reading.Activity = (Activity)(state & 7);
        reading.IsFloorCertain = (state & 8) != 0;
        reading.Floor = (sbyte)(state >> 4);
        reading.Conditions = state >> 12;
    }

    private static void Clear(int[] values)
    {
        for (int field = 0; field < FieldCount; field++)
        {
            values[field] = 0;
        }
    }

    private void OpenNextBlock()
    {
        writeBlock = (writeBlock + 1) % BlockCount;
        if (writeBlock == oldestBlock)
        {
            oldestBlock = (oldestBlock + 1) % BlockCount;
            OldestSequence = firstSequenceOfBlock[oldestBlock];
            if (readBlock == writeBlock)
            {
                EnterBlock(oldestBlock);
            }
        }

        writeOffset = writeBlock * BlockSize;
        firstSequenceOfBlock[writeBlock] = NextSequence;
        uptimeBeforeBlockDs[writeBlock] = writtenUptimeDs;
        Clear(written);
    }

    private void EnterBlock(int block)
    {
        readBlock = block;
        readOffset = block * BlockSize;
        readUptimeDs = uptimeBeforeBlockDs[block];
        CursorSequence = firstSequenceOfBlock[block];
        Clear(read);
    }

    private void ReadRecord()
    {
        int place = (CursorSequence - firstSequenceOfBlock[readBlock]) % GroupSize;
        if (place == 0)
        {
            readGroupOffset = readOffset++;
        }

        int header = (bytes[readGroupOffset] & (1 << place)) == 0 ? NoChange : bytes[readOffset++];
        for (int field = 0, changed = header & ((1 << HeightShift) - 1); changed != 0; field++, changed >>= 1)
        {
            if ((changed & 1) != 0)
            {
                read[field] += ReadDifference();
            }
        }

        int heightCode = header >> HeightShift;
        read[Height] += heightCode == HeightFollows ? ReadDifference() : heightCode - SmallHeightCm;
        readUptimeDs += read[Interval];
        CursorSequence++;
    }

    // The sign goes to the lowest bit; then seven bits a byte, the eighth saying that more follow.
    private void WriteDifference(int difference)
    {
        uint rest = (uint)((difference << 1) ^ (difference >> 31));
        for (; rest > 0x7F; rest >>= 7)
        {
            bytes[writeOffset++] = (byte)(rest | 0x80);
        }

        bytes[writeOffset++] = (byte)rest;
    }

    private int ReadDifference()
    {
        uint folded = 0;
        int shift = 0;
        int part;
        do
        {
            part = bytes[readOffset++];
            folded |= (uint)(part & 0x7F) << shift;
            shift += 7;
        }
        while (part > 0x7F);

        return (int)(folded >> 1) ^ -(int)(folded & 1);
    }
}
