"use strict";
// A write-only FileType by OPC UA Part 20, which is empty between transfers.

const { DataType, StatusCodes, VariantArrayType } = require("node-opcua");

const [READ, WRITE, ERASE_EXISTING, APPEND] = [1, 2, 4, 8];
const CAPACITY = 64 * 1024 * 1024;

const uint64 = (value) => ({ dataType: DataType.UInt64, arrayType: VariantArrayType.Scalar, value: [0, value] });

/** What was written through one handle. */
class Transfer {
  abandoned = false;
  position = 0;
  size = 0;
  #writes = [];

  constructor(session) {
    this.session = session;
  }

  write(data) {
    this.#writes.push([this.position, Buffer.from(data)]);
    this.position += data.length;
    this.size = Math.max(this.size, this.position);
  }

  bytes() {
    const bytes = Buffer.alloc(this.size);
    for (const [position, data] of this.#writes) data.copy(bytes, position);
    return bytes;
  }

  /** The state machine wants no more of it. Its handle can still be closed, but locks nothing. */
  abandon() {
    this.abandoned = true;
  }
}

/** The capitalised methods are FileType's. They return a status, or a list of outputs if it is Good. */
class PreloadFile {
  #handles = new Map();
  #lastHandle = 0;

  constructor({ quirks }, item, smi, commands) {
    this.handleZero = quirks.has("handle-zero");
    this.item = item;
    this.smi = smi;
    this.commands = commands;
  }

  get openCount() {
    return this.#handles.size;
  }

  get size() {
    return uint64(this.#writer?.size ?? 0);
  }

  Open(session, mode) {
    const known = mode > 0 && mode <= (READ | WRITE | ERASE_EXISTING | APPEND);
    if (!known || !(mode & (READ | WRITE))) return StatusCodes.BadInvalidArgument;
    if (mode & READ) return StatusCodes.BadNotReadable;
    if (this.#writer) return StatusCodes.BadNotWritable;

    const transfer = new Transfer(session);
    const status = this.commands.submit(() => {
      const accepted = this.smi.fileOpened(this.item, transfer);
      if (!accepted) transfer.abandon();
      return accepted;
    });
    if (!status.isGood()) return status;
    const handle = this.handleZero ? 0 : ++this.#lastHandle;
    this.#handles.set(handle, transfer);
    return [{ dataType: DataType.UInt32, value: handle }];
  }

  Write(session, handle, data) {
    return this.#with(session, handle, (transfer) => {
      if (transfer.abandoned) return this.commands.refusal;
      if (!data?.length) return StatusCodes.Good;
      if (transfer.position + data.length > CAPACITY) return StatusCodes.BadOutOfMemory;
      transfer.write(data);
      return this.commands.submit(() => this.smi.fileWritten(transfer));
    });
  }

  Close(session, handle) {
    return this.#with(session, handle, (transfer) => {
      this.#handles.delete(handle);
      return this.commands.submit(() => this.smi.fileClosed(this.item, transfer));
    });
  }

  Read(session, handle) {
    return this.#with(session, handle, () => StatusCodes.BadInvalidState);
  }

  GetPosition(session, handle) {
    return this.#with(session, handle, (transfer) => [uint64(transfer.position)]);
  }

  SetPosition(session, handle, [high, low]) {
    return this.#with(session, handle, (transfer) => {
      transfer.position = high ? transfer.size : Math.min(low, transfer.size);
      return StatusCodes.Good;
    });
  }

  /** A handle dies with its session. That is no Close, so the preload does not finish. */
  release(session) {
    for (const [handle, transfer] of this.#handles) {
      if (transfer.session === session) this.#handles.delete(handle);
    }
  }

  get #writer() {
    return [...this.#handles.values()].find((transfer) => !transfer.abandoned);
  }

  #with(session, handle, action) {
    const transfer = this.#handles.get(handle);
    return transfer?.session === session ? action(transfer) : StatusCodes.BadInvalidArgument;
  }
}

module.exports = { PreloadFile };
