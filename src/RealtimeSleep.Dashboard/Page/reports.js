import { byId, element, setText } from './dom.js';

export async function listReports() {
  const note = byId('reports-note');
  try {
    const answer = await fetch('/reports');
    if (answer.status === 401) return setText(note, 'The token has changed. Reload this page.');
    if (!answer.ok) return setText(note, await answer.text());
    const reports = await answer.json();
    setText(note, reports.length ? '' : 'No nights yet. The first report appears here once a night has been recorded.');
    byId('report-list').replaceChildren(...reports.map(row));
  } catch {
    setText(note, 'The list comes from the monitor, which is out of reach. On its computer, run: realtime-sleep report');
  }
}

function row({ id, title, detail }) {
  const link = Object.assign(element('a', title), { href: `/reports/${id}` });
  link.append(element('span', detail, 'aside'));
  const item = element('li', '');
  item.append(link);
  return item;
}
