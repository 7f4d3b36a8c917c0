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

    private readonly byte[] _bytes = new byte[BlockCount * BlockSize];
    private readonly int[] _firstSequenceOfBlock = new int[BlockCount];
    private readonly int[] _uptimeBeforeBlockDs = new int[BlockCount];
    private readonly int[] _incoming = new int[FieldCount];
    private readonly int[] _written = new int[FieldCount];
    private readonly int[] _read = new int[FieldCount];
    private int _oldestBlock;
    private int _writeBlock;
    private int _writeOffset;
    private int _writeGroupOffset;
    private int _writtenUptimeDs;
    private int _readBlock;
    private int _readOffset;
    private int _readGroupOffset;
    private int _readUptimeDs;

    /// <summary>Keeps the reading, and gives it the next sequence number.</summary>
    public void Append(ReadingFrame reading)
    {
        if (_writeOffset + MaxRecordSize > (_writeBlock + 1) * BlockSize)
        {
            OpenNextBlock();
        }

        int[] values = _incoming;
        values[Interval] = reading.UptimeDs - _writtenUptimeDs;
        values[Sigma] = reading.SigmaCode;
        values[Steps] = reading.Steps;
        values[Motionless] = reading.MotionlessS;
        values[State] = (int)reading.Activity | (reading.IsFloorCertain ? 8 : 0) | ((reading.Floor & 0xFF) << 4)
            | (reading.Conditions << 12);
        _writtenUptimeDs = reading.UptimeDs;

        int place = (NextSequence - _firstSequenceOfBlock[_writeBlock]) % GroupSize;
        if (place == 0)
        {
            _writeGroupOffset = _writeOffset++;
            _bytes[_writeGroupOffset] = 0;
        }

        int headerOffset = _writeOffset++;
        int header = 0;
        for (int field = 0; field < Height; field++)
        {
            if (values[field] != _written[field])
            {
                header |= 1 << field;
                WriteDifference(values[field] - _written[field]);
                _written[field] = values[field];
            }
        }

        int riseCm = reading.HeightCm - _written[Height];
        _written[Height] = reading.HeightCm;
        bool isSmall = riseCm >= -SmallHeightCm && riseCm <= SmallHeightCm;
        if (!isSmall)
        {
            WriteDifference(riseCm);
        }

        header |= (isSmall ? riseCm + SmallHeightCm : HeightFollows) << HeightShift;
        if (header == NoChange)
        {
            _writeOffset = headerOffset;
        }
        else
        {
            _bytes[headerOffset] = (byte)header;
            _bytes[_writeGroupOffset] |= (byte)(1 << place);
        }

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

    private void ReadRecord()
    {
        int place = (CursorSequence - _firstSequenceOfBlock[_readBlock]) % GroupSize;
        if (place == 0)
        {
            _readGroupOffset = _readOffset++;
        }

        int header = (_bytes[_readGroupOffset] & (1 << place)) == 0 ? NoChange : _bytes[_readOffset++];
        for (int field = 0, changed = header & ((1 << HeightShift) - 1); changed != 0; field++, changed >>= 1)
        {
            if ((changed & 1) != 0)
            {
                _read[field] += ReadDifference();
            }
        }

        int heightCode = header >> HeightShift;
        _read[Height] += heightCode == HeightFollows ? ReadDifference() : heightCode - SmallHeightCm;
        _readUptimeDs += _read[Interval];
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
