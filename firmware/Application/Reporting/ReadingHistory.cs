using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.Application;

/// <summary>
/// Every recent reading, without loss, as its differences from the one before. Most take one byte. Blocks each start from
/// zero, so the oldest can be overwritten whole.
/// </summary>
internal sealed class ReadingHistory
{
    private const int BlockSize = 512;
    private const int BlockCount = 26;

    // A reading as six numbers.
    private const int Interval = 0;
    private const int Sigma = 1;
    private const int Steps = 2;
    private const int Motionless = 3;
    private const int State = 4;
    private const int Height = 5;
    private const int FieldCount = 6;

    // The state packs the activity, the floor and its certainty, and the conditions.
    private const int ActivityMask = 0x07;
    private const int CertainBit = 0x08;
    private const int FloorShift = 4;
    private const int ConditionsShift = 12;

    // A short record is one byte below LongRecord: a small change of height, and a bit that says whether the running count
    // went on. That is the seconds of a wearer who is motionless, and otherwise the steps, a stride at a time.
    private const int SmallRiseCm = 55;
    private const int StepsPerStride = 2;

    // A long record's first byte has a bit for each of the first five numbers that differs. The height's difference is last.
    private const int LongRecord = 0xE0;
    private const int MaxRecordSize = 1 + (5 * FieldCount);

    public int NextSequence;
    public int OldestSequence;

    /// <summary>The sequence number of the reading that <see cref="ReadNext"/> will give.</summary>
    public int CursorSequence;

    private readonly byte[] _bytes = new byte[BlockCount * BlockSize];
    private readonly int[] _firstSequenceOfBlock = new int[BlockCount];
    private readonly int[] _uptimeBeforeBlockDs = new int[BlockCount];
    private readonly int[] _incoming = new int[FieldCount];
    private readonly int[] _written = new int[FieldCount];
    private readonly int[] _read = new int[FieldCount];
    private int _oldestBlock;
    private int _writeBlock;
    private int _writeOffset;
    private int _writtenUptimeDs;
    private int _readBlock;
    private int _readOffset;
    private int _readUptimeDs;

    /// <summary>Keeps the reading, and gives it the next sequence number.</summary>
    public void Append(ReadingFrame reading)
    {
        int[] values = _incoming;
        values[Interval] = reading.UptimeDs - _writtenUptimeDs;
        values[Sigma] = reading.SigmaCode;
        values[Steps] = reading.Steps;
        values[Motionless] = reading.MotionlessS;
        values[State] = (int)reading.Activity | (reading.IsFloorCertain ? CertainBit : 0)
            | ((reading.Floor & 0xFF) << FloorShift) | (reading.Conditions << ConditionsShift);
        values[Height] = reading.HeightCm;
        int room = ((_writeBlock + 1) * BlockSize) - _writeOffset;
        if (room == 0 || !TryWriteShortRecord(values, _written))
        {
            if (room < MaxRecordSize)
            {
                OpenNextBlock();
            }

            WriteLongRecord(values, _written);
        }

        _writtenUptimeDs = reading.UptimeDs;
        reading.Sequence = NextSequence++;
    }

    /// <summary>Moves the cursor to this reading, or to the nearest that is kept.</summary>
    public void Seek(int sequence)
    {
        int block = _oldestBlock;
        while (block != _writeBlock && _firstSequenceOfBlock[(block + 1) % BlockCount] <= sequence)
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
        int nextBlock = (_readBlock + 1) % BlockCount;
        if (_readBlock != _writeBlock && _firstSequenceOfBlock[nextBlock] == CursorSequence)
        {
            EnterBlock(nextBlock);
        }

        reading.Sequence = CursorSequence;
        ReadRecord();
        int state = _read[State];
        reading.UptimeDs = _readUptimeDs;
        reading.HeightCm = _read[Height];
        reading.SigmaCode = _read[Sigma];
        reading.Steps = _read[Steps];
        reading.MotionlessS = _read[Motionless];
        reading.Activity = (Activity)(state & ActivityMask);
        reading.IsFloorCertain = (state & CertainBit) != 0;
        reading.Floor = (sbyte)(state >> FloorShift);
        reading.Conditions = state >> ConditionsShift;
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
        _writeBlock = (_writeBlock + 1) % BlockCount;
        if (_writeBlock == _oldestBlock)
        {
            _oldestBlock = (_oldestBlock + 1) % BlockCount;
            OldestSequence = _firstSequenceOfBlock[_oldestBlock];
            if (_readBlock == _writeBlock)
            {
                EnterBlock(_oldestBlock);
            }
        }

        _writeOffset = _writeBlock * BlockSize;
        _firstSequenceOfBlock[_writeBlock] = NextSequence;
        _uptimeBeforeBlockDs[_writeBlock] = _writtenUptimeDs;
        Clear(_written);
    }

    private void EnterBlock(int block)
    {
        _readBlock = block;
        _readOffset = block * BlockSize;
        _readUptimeDs = _uptimeBeforeBlockDs[block];
        CursorSequence = _firstSequenceOfBlock[block];
        Clear(_read);
    }

    private bool TryWriteShortRecord(int[] values, int[] last)
    {
        int riseCm = values[Height] - last[Height];
        int steps = values[Steps] - last[Steps];
        int seconds = values[Motionless] - last[Motionless];
        bool hasCounted = last[Motionless] > 0 ? steps == 0 && seconds == 1 : steps == StepsPerStride && seconds == 0;
        bool isRestSame = values[Interval] == last[Interval] && values[Sigma] == last[Sigma] && values[State] == last[State];
        if (!isRestSame || riseCm < -SmallRiseCm || riseCm > SmallRiseCm || (!hasCounted && (steps | seconds) != 0))
        {
            return false;
        }

        _bytes[_writeOffset++] = (byte)(((riseCm + SmallRiseCm) << 1) | (hasCounted ? 1 : 0));
        last[Height] += riseCm;
        last[Steps] += steps;
        last[Motionless] += seconds;
        return true;
    }

    private void WriteLongRecord(int[] values, int[] last)
    {
        int headerOffset = _writeOffset++;
        int header = LongRecord;
        for (int field = 0; field < FieldCount; field++)
        {
            // The height's bit is part of LongRecord, so it is always set.
            if (values[field] != last[field] || field == Height)
            {
                header |= 1 << field;
                WriteDifference(values[field] - last[field]);
                last[field] = values[field];
            }
        }

        _bytes[headerOffset] = (byte)header;
    }

    private void ReadRecord()
    {
        int[] values = _read;
        int header = _bytes[_readOffset++];
        if (header >= LongRecord)
        {
            for (int field = 0; field < FieldCount; field++)
            {
                values[field] += (header & (1 << field)) == 0 ? 0 : ReadDifference();
            }
        }
        else
        {
            values[Height] += (header >> 1) - SmallRiseCm;
            if (values[Motionless] > 0)
            {
                values[Motionless] += header & 1;
            }
            else
            {
                values[Steps] += (header & 1) * StepsPerStride;
            }
        }

        _readUptimeDs += values[Interval];
        CursorSequence++;
    }

    // The sign goes to the lowest bit; then seven bits a byte, the eighth saying that more follow.
    private void WriteDifference(int difference)
    {
        uint rest = (uint)((difference << 1) ^ (difference >> 31));
        for (; rest > 0x7F; rest >>= 7)
        {
            _bytes[_writeOffset++] = (byte)(rest | 0x80);
        }

        _bytes[_writeOffset++] = (byte)rest;
    }

    private int ReadDifference()
    {
        uint folded = 0;
        int shift = 0;
        int part;
        do
        {
            part = _bytes[_readOffset++];
            folded |= (uint)(part & 0x7F) << shift;
            shift += 7;
        }
        while (part > 0x7F);

        return (int)(folded >> 1) ^ -(int)(folded & 1);
    }
}
